"""The stage that holds a job's declarations against each other, once its results are known."""

from collections.abc import Iterable

from rfreport.evaluation.finding_log import FindingLog
from rfreport.evaluation.plausibility import size, use
from rfreport.evaluation.plausibility.distances import check_source_distances
from rfreport.evaluation.plausibility.modules import check_modules
from rfreport.evaluation.plausibility.trials import cleared_sources
from rfreport.evaluation.results import Results
from rfreport.evaluation.sources.clearance import Assessed


def check_plausibility(results: Results, sources: Iterable[Assessed]) -> FindingLog:
    """Check the device's size and use. Peaks and combined measurements are checked where a sum uses them."""
    log, config = FindingLog(results.job, results.book), results.job.config
    housing = size.Housing.in_job(config)
    if config.sar:
        if housing:
            size.check_device_type(log, config.sar, housing)
        else:
            size.flag_type_unchecked(log, config.sar)
        use.check_type_against_description(log, config.sar)
        size.check_depths(log, config.sar, housing, results)
    if housing:
        size.check_antenna_separation(log, housing, results.simultaneous)
    cleared = cleared_sources(sources)
    check_source_distances(log, results, cleared, housing)
    use.check_body_part(log, results, cleared)
    use.check_implant(log, results)
    use.check_environment(log, results)
    log.include(check_modules(results))
    return log
