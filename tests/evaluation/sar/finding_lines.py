"""Picks from the results of a job whose table holds one case on each line."""


def lines_of(results, cause):
    """The severity of each finding with this cause, by the line that it points to. The header is line 1."""
    return {finding.line: finding.severity for finding in results.findings if finding.cause == cause}


def by_line(records, name):
    """One field of each record, in the order of the input table."""
    return [getattr(record, name) for record in sorted(records, key=lambda record: record.line)]
