"""rfreport rules, template and schema: what the tool brings, for a lab to read or make its own."""

import argparse
import difflib
import io
import json

from rfreport.cli import terminal
from rfreport.errors import InputError, Problem, RefusedError
from rfreport.machine import write_new_file


def rules(options: argparse.Namespace) -> int:
    """List the rule tables, or print one as YAML for a lab to replace."""
    from ruamel.yaml import YAML

    from rfreport.rules.rulebook import built_in, rule_names

    if options.name is None:
        rows = [(rule.name, rule.status, rule.citation, rule.title) for rule in map(built_in, rule_names())]
        terminal.say(terminal.table([("Name", "Status", "Document", "What it is"), *rows]))
        return 0
    if options.name not in rule_names():
        advice = "`rfreport rules` lists them."
        if nearest := difflib.get_close_matches(options.name, rule_names(), 1, 0.4):
            advice = f"Did you mean {nearest[0]}?"
        raise InputError([Problem(options.name, f"There is no such rule. {advice}")])
    rule, text, yaml = built_in(options.name), io.StringIO(), YAML(typ="safe", pure=True)
    yaml.default_flow_style, yaml.allow_unicode, yaml.width = False, False, 120
    if rule.values:
        yaml.default_flow_style = None  # a row of numbers on one line
    yaml.representer.sort_base_mapping_type_on_output = False
    entry = {key: value for key in ("title", "document", "clause", "status", "values") if (value := getattr(rule, key))}
    yaml.dump(entry, text)
    terminal.say(
        f"# To replace this rule, save it as rules/{rule.name}.yaml in the lab's folder.\n{text.getvalue().rstrip()}"
    )
    return 0


def template(options: argparse.Namespace) -> int:
    """List the templates, print one, or copy one into a lab profile."""
    from rfreport.job.keys import has_key_file
    from rfreport.render.environment import template_names, template_source

    if options.name is None:
        terminal.say("\n".join(template_names()))
        return 0
    source = template_source(options.name)
    if options.lab is None:
        terminal.say(source.rstrip("\n"))
        return 0
    if not has_key_file(options.lab, "lab"):
        message = "There is no lab.yaml or lab.xlsx here. Give the folder of the lab profile."
        raise InputError([Problem(str(options.lab), message)])
    target = options.lab / "templates" / options.name
    if target.exists() or target.is_symlink():
        raise RefusedError(f"{target} is there already. Move it away to get a new copy.")
    target.parent.mkdir(parents=True, exist_ok=True)
    write_new_file(target, source.encode())
    terminal.say(f"Wrote {target}. Every job of this lab now uses it.")
    return 0


def schema(options: argparse.Namespace) -> int:
    """Print a JSON Schema."""
    from rfreport.job.json_schema import job_schema, lab_schema

    make_schema = {"job": job_schema, "lab": lab_schema}[options.file]
    terminal.say(json.dumps(make_schema(), indent=2))
    return 0
