"""What an underwriter should know on binding a quote."""

from engine.lines.notices import counted, uninsured_motorists_reminder
from engine.lines.result import QuoteResult, Status


def binding_cautions(result: QuoteResult) -> list[str]:
    indicative = sum(line.status is Status.INDICATIVE for line in result.lines)
    said = (
        f"The premium leaves out {counted(result.referred, 'referred line')}."
        * bool(result.referred),
        f"The premium includes {counted(indicative, 'indicative line')}." * bool(indicative),
        uninsured_motorists_reminder(result),
    )
    return [*filter(None, said)]
