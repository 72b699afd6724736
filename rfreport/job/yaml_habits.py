"""What people type into YAML and do not mean as YAML: Windows paths, full-width colons, and # in an address."""

import re
from collections.abc import Collection

from rfreport.job.names import name_key

FULL_WIDTH_MARKS = ("：", "\u3000")

# In double quotes: a value of a key that names a file, or any value that starts as a Windows path does.
_QUOTED_PATH = re.compile(
    r'(?P<before>\b(?:lab|logo|picture|signing_certificate) *: *|(?<=[ \[,])(?="(?:[A-Z]:|\.\.?)\\))'
    r'"(?P<path>[^"\n]*)"',
    re.IGNORECASE,
)
_MEANT_ESCAPE = re.compile(r"\\\\|\\u[0-9a-fA-F]{4}")
_KEY_AND_WIDE_COLON = re.compile(r"(?P<before>^ *(?:- +)?|[{,] *)(?P<key>[\w.+/()][\w .+/()-]*)：", re.MULTILINE)
_NUMBER_SIGN = re.compile(r" #[A-Za-z]{0,2}-?\d")
_LOOSE_NUMBER_SIGN = re.compile(r" +# ?(?:[A-Z]{0,2}-?\d|[A-Z]\b(?! [a-z]))")
# A number that ends the text or goes on as a name does: `Plant # 4 Ltd`, but not `Radio # 5 GHz` or `# 2 of them`.
_NUMBER_IN_A_NAME = re.compile(
    r" # [A-Z]{0,2}-?\d+(?:[-/]\d+)?(?:-?[A-FH-Z])?(?:$|[,，] ?[^ a-z]|[号號栋棟楼樓室]| (?:[A-Z][a-z]|[A-Z]{3}\b|& ))"
)
_TECHNICAL_WORD = re.compile(r"\b(?:[TR]x|Hz|Watts?|Wi-?Fi|Bluetooth|LTE|BLE|GSM|NFC|USB|SAR|FCC|KDB|CFR)\b")
_DAY_OR_YEAR = re.compile(r" # (?:20\d\d\b|\d+ (?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\w*\.?(?: \d+)?$)")
_COLOUR = re.compile(r" +#[0-9a-fA-F]{6}\b")
_NUMBERED_THING = re.compile(
    r"\b(?:room|rm|suite|ste|unit|no|building|bldg|floor|apt|lot|box|block|plot|site|chamber|sample|port|antenna|ant"
    r"|chain|battery|serial|certificate|cert|registration|rev|version|build|order|part|model"
    r"|plant|factory|warehouse|hall|gate|road|street|letter|ticket|inquiry|tracking)\.?$",
    re.IGNORECASE,
)


def with_windows_paths(text: str) -> str:
    """Return the YAML with each backslash of a double-quoted path doubled, unless its writer did that."""

    def escaped(match: re.Match[str]) -> str:
        if "\\" not in _MEANT_ESCAPE.sub("", match["path"]):
            return match[0]
        return match["before"] + '"' + match["path"].replace("\\", "\\\\") + '"'

    return _QUOTED_PATH.sub(escaped, text)


def with_plain_colons(text: str, known_keys: Collection[str]) -> str:
    """Return the YAML with the full-width colons after its keys, and its full-width indents, made plain.

    An item of a list may be text such as `Tel：123`, so there the colon changes only after a known key.
    """
    known = {name_key(key) for key in known_keys}

    def plain(match: re.Match[str]) -> str:
        may_be_text = match["before"].strip() in ("-", ",")
        line_so_far = match.string[: match.start()].rpartition("\n")[2]
        is_in_braces = line_so_far.count("{") - line_so_far.count("}") > 0 and not re.search(r"\[[^\]]*$", line_so_far)
        if may_be_text and not is_in_braces and (match["before"].strip() == "," or name_key(match["key"]) not in known):
            return match[0]
        return f"{match['before']}{match['key']}: "

    indented = re.sub(r"(?m)^[ \u3000]+", lambda indent: indent[0].replace("\u3000", "  "), text)
    return _KEY_AND_WIDE_COLON.sub(plain, indented)


def is_part_of_text(value: str, comment: str) -> bool:
    """Whether a comment reads as the rest of the text before it, as in `Room #301`. It starts at its spaces."""
    if not value and _COLOUR.match(comment):
        return True
    if _NUMBER_SIGN.match(comment):
        return True
    if _NUMBER_IN_A_NAME.match(comment) and not _TECHNICAL_WORD.search(comment) and not _DAY_OR_YEAR.match(comment):
        return True
    return bool(_NUMBERED_THING.search(value) and _LOOSE_NUMBER_SIGN.match(comment))
