"""rfreport rules, template and schema: what the tool brings, for a lab to read or make its own."""

import argparse
import difflib
import io
import json

from rfreport.cli import terminal
from rfreport.errors import InputError, Problem, RefusedError


def rules(options: argparse.Namespace) -> int:
    from ruamel.yaml import YAML

    from rfreport.rules.rulebook import built_in, rule_names

    if options.name is None:
        rows = [(rule.name, rule.status, rule.citation, rule.title) for rule in map(built_in, rule_names())]
        terminal.say(terminal.table([("Name", "Status", "Document", "What it is"), *rows]))
        return 0
    if options.name not in rule_names():
        nearest = difflib.get_close_matches(options.name, rule_names(), 1, 0.4)
        advice = f"Did you mean {nearest[0]}?" if nearest else "`rfreport rules` lists them."
        raise InputError([Problem(options.name, f"There is no such rule. {advice}")])
    rule, text, yaml = built_in(options.name), io.StringIO(), YAML(typ="safe", pure=True)
    yaml.default_flow_style, yaml.allow_unicode, yaml.width = None if rule.values else False, False, 120
    yaml.representer.sort_base_mapping_type_on_output = False
    entry = {key: value for key in ("title", "document", "clause", "status", "values") if (value := getattr(rule, key))}
    yaml.dump(entry, text)
    terminal.say(
        f"# To replace this rule, save it as rules/{rule.name}.yaml in the lab's folder.\n{text.getvalue().rstrip()}"
    )
    return 0


def template(options: argparse.Namespace) -> int:
    from rfreport.render.environment import template_names, template_source

    if options.name is None:
        terminal.say("\n".join(template_names()))
        return 0
    source = template_source(options.name)
    if options.lab is None:
        terminal.say(source.rstrip("\n"))
        return 0
    if not (options.lab / "lab.yaml").is_file():
        raise InputError([Problem(str(options.lab), "There is no lab.yaml here. Give the folder of the lab profile.")])
    target = options.lab / "templates" / options.name
    if target.exists() or target.is_symlink():
        raise RefusedError(f"{target} is there already. Move it away to get a new copy.")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(source, encoding="utf-8")
    terminal.say(f"Wrote {target}. Every job of this lab now uses it.")
    return 0


def schema(options: argparse.Namespace) -> int:
    from rfreport.job.json_schema import job_schema, lab_schema

    terminal.say(json.dumps(job_schema() if options.file == "job" else lab_schema(), indent=2))
    return 0
