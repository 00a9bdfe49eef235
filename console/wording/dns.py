"""The result of a DNS check, in words."""

from console.i18n import tr
from console.store.dns_checks import Health, Report

HEALTH_NAMES = {
    Health.OK: tr("OK"),
    Health.UNKNOWN: tr("Unknown"),
    Health.WARNING: tr("Warning"),
    Health.BROKEN: tr("Broken"),
}
_LEADS = {
    Health.OK: tr("DNS is in order."),
    Health.UNKNOWN: tr("DNS unknown:"),
    Health.WARNING: tr("DNS warning:"),
    Health.BROKEN: tr("DNS broken:"),
}


def describe_report(report: Report) -> str:
    return " ".join((_LEADS[report.result], *report.findings))
