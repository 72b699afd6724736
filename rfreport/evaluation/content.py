"""What a complete report holds besides its figures (ISO/IEC 17025, 7.8), and the state of the rules that it used."""

import datetime as dt
from collections.abc import Collection

from rfreport.evaluation.finding_log import FindingLog, Place
from rfreport.evaluation.records import RuleUsed
from rfreport.evaluation.results import Results
from rfreport.evaluation.wording import short_listing
from rfreport.job.model import Job, Lab
from rfreport.rules.differences import looser_values
from rfreport.rules.rulebook import Rulebook


def check_content(results: Results) -> FindingLog:
    """Return the findings about what an accredited report holds besides its figures, and about its dates."""
    log = FindingLog(results.job, results.book)
    _flag_missing_keys(log, results)
    _flag_lab_profile(log, results)
    _flag_missing_files(log, results)
    _flag_dates(log, results.test_dates)
    return log


def _flag_missing_keys(log: FindingLog, results: Results) -> None:
    config = log.job.config
    report, device = config.report, config.device
    measured = bool(results.sar or results.fields)
    # Each key, whether it is given or not needed, and what it says.
    keys: list[tuple[str, object, str]] = [
        ("lab", config.lab, "the lab's name and address"),
        ("applicant", config.applicant, "the customer"),
        ("applicant.address", not config.applicant or config.applicant.address, "the customer's address"),
        ("report.received", report.received, "the day on which the item was received"),
        ("report.revisions", report.revisions, "its version and date of issue"),
        ("report.signatories", report.signatories, "who authorised it"),
        ("report.tested", not measured or results.test_dates, "the days of measurement"),
        ("device.description", device.description, "what the item is"),
        ("device.serial", not measured or device.serial or device.sample_id, "which sample was measured"),
        *(
            (f"device.{identifier.key}", getattr(device, identifier.key), identifier.meaning)
            for regulator in config.rules.regulators()
            for identifier in regulator.identifiers
            if identifier.required
        ),
        ("equipment", not measured or config.equipment or log.job.equipment.rows, "the instruments used"),
    ]
    for key, present, what in keys:
        if not present:
            _flag(log, log.key(*key.split(".")), key, what, f"Add {key} to job.yaml.")


def _flag_lab_profile(log: FindingLog, results: Results) -> None:
    config, lab = log.job.config, log.job.lab
    if config.lab and not lab:
        detail = f'There is no lab.yaml or lab.xlsx in "{config.lab}", so no calibration is checked.'
        remedy = "Correct the lab key. It is a folder, given as from the job's folder, such as ../lab."
        log.flag("lab-missing", log.key("lab"), "The lab key leads to no lab profile", detail, remedy)
    if lab:
        _flag_lab_content(log, lab, results)


def _flag_missing_files(log: FindingLog, results: Results) -> None:
    job = log.job
    if (results.sar or results.fields) and not job.setup_photos:
        _flag(log, Place("photos"), "setup photos", "photos of the test set-up", "Put them into photos/setup/.")
    if results.sar and not job.device_photos:
        _flag(log, Place("photos"), "device photos", "photos of the device", "Put them into photos/.")
    if results.sar and not job.certificates:
        remedy = "Put their PDFs into certificates/."
        _flag(log, Place("certificates"), "certificates", "the probe and dipole certificates", remedy)


def _flag_lab_content(log: FindingLog, lab: Lab, results: Results) -> None:
    at = Place(lab.key_places.name)
    if not lab.profile.address:
        _flag(log, at, "address", "the lab's address", "Add address to lab.yaml.")
    if (results.sar or results.fields) and not lab.equipment.rows and not log.job.equipment.rows:
        remedy = "Add the equipment table to the lab profile; until then no calibration is checked."
        _flag(log, at, "calibrations", "the instruments' calibration", remedy)
    if results.fields and not lab.profile.field_uncertainty:
        remedy = "Add field_uncertainty to lab.yaml."
        _flag(log, at, "field_uncertainty", "the uncertainty of the field readings", remedy)


def _flag(log: FindingLog, at: Place, item: str, what: str, remedy: str) -> None:
    cause = "The report lacks content that an accredited report holds"
    log.flag("report-content-missing", at, cause, f"Missing: {what}. {remedy}", "", item=item)


def _flag_dates(log: FindingLog, tested: tuple[dt.date, ...]) -> None:
    report, cause = log.job.config.report, "The report's dates are out of order"
    issued = report.revisions[-1].date if report.revisions else None
    if issued and issued < (last := max(filter(None, (*tested, report.received)), default=issued)):
        at = log.key("report", "revisions", len(report.revisions) - 1)
        detail = f"It is dated {issued}, before {last}."
        log.flag("report-content-missing", at, cause, detail, "Correct the revision's date.", item="report.revisions")
    if report.received and tested and report.received > tested[0]:
        at = log.key("report", "received")
        detail = f"The item was received on {report.received}, and tested on {tested[0]}."
        log.flag("report-content-missing", at, cause, detail, "Correct the date.", item="report.received")
    if latest := max(filter(None, (issued, report.received, *tested)), default=None):
        _flag_ended_editions(log, latest)


def _flag_ended_editions(log: FindingLog, latest: dt.date) -> None:
    for regulator in log.job.config.rules.regulators(log.book):
        if caveat := regulator.edition_caveat(latest.isoformat()):
            at = log.key("rules", regulator.key)
            log.flag(
                "assumption", at, caveat.cause, caveat.detail, caveat.remedy, rule=caveat.rule, item=regulator.edition
            )


def list_rules(job: Job, book: Rulebook, relied_on: Collection[str]) -> tuple[list[RuleUsed], FindingLog]:
    """Return a row for each rule that was relied on. An unconfirmed one that the lab has not checked gets a warning."""
    log, rows = FindingLog(job, book), []
    checked = job.lab.profile.checked_rules if job.lab else ()
    for rule in map(book.look_up, sorted(relied_on)):
        is_checked = rule.name in checked or rule.released_name in checked
        if rule.status != "confirmed" and not is_checked:
            remedy = "Check it against the document, then add its name to checked_rules in lab.yaml."
            cause = "A rule has not been confirmed against its document"
            detail = f"{rule.name}: {rule.title} ({rule.citation})."
            log.flag("unconfirmed-rule", log.key("rules"), cause, detail, remedy, item=rule.name)
        row = RuleUsed(
            key=rule.name,
            name=rule.name,
            title=rule.title,
            document=rule.document,
            clause=rule.clause,
            status=rule.status,
            checked_by_lab=is_checked,
            replaced_by_lab=rule.replaced,
        )
        rows.append(row)
    if job.lab:
        _flag_looser_rules(log, job.lab, relied_on)
    return rows, log


def _flag_looser_rules(log: FindingLog, lab: Lab, relied_on: Collection[str]) -> None:
    """A looser threshold may keep its own rule from being applied, so every rule of a family in use counts."""
    families = {_family(each) for name in relied_on for each in (name, log.book.look_up(name).released_name)}
    for name in lab.rules:
        looser = looser_values(log.book.look_up(name))
        if looser and _family(name) in families:
            file = next((each.name for each in lab.files if f"rules/{name}." in each.name), lab.key_places.name)
            values = (f"{each.path} is {each.own} in place of {each.built_in}" for each in looser)
            cause = "The lab's own copy of a rule may be less strict than the built-in one"
            detail = f"In {name}, {short_listing(values)}."
            remedy = "Check the copy against its document before you sign. To use the built-in rule, remove the file."
            log.flag("assumption", Place(file), cause, detail, remedy, item=name)


def _family(rule: str) -> str:
    return rule.partition("-")[0]
