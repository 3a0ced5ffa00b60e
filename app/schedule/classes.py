"""Gives each row its class: by its code, or else by the weight of its evidence."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial

from msgspec import Struct
from msgspec.structs import replace

from app.schedule import bodies, cells, class_cells
from app.schedule.class_columns import ClassColumns
from app.schedule.classify import NOT_AN_AUTO, Facts, Verdict, classify
from app.schedule.columns import Columns
from app.schedule.contradictions import DUMP_FOR_CONTRACTOR, contradiction, is_contractors
from app.schedule.evidence import Said
from app.schedule.identities import Values
from app.schedule.reading import AS_ENTERED, Answers, by_code
from app.schedule.vins import Decoded
from app.schedule.weighing import Finding, weigh
from app.words.values import shown
from engine.classes.class_catalog import whole_catalog
from engine.manuals.manual import Manual
from engine.plans.vehicle_class import TRUCKS
from engine.progress import Progress

WEAK_EVIDENCE = "Its type or size is a guess."  # the cause of such guesses
# Such a guess names a source, which a class's reason has already quoted.
_SOURCE = re.compile(r"Its (?:type|size) is (?:told from its (?:name|model)|from the VIN)\. ?")


class _Outcome(Struct, frozen=True):
    """Problems and guesses each have a field, a message and a cause."""

    code: str | None
    reason: str
    problems: tuple[tuple[str, str, str], ...] = ()
    guesses: tuple[tuple[str, str, str], ...] = ()
    is_tractor: bool = False


class Classes:
    def __init__(self, columns: Columns, manual: Manual) -> None:
        self._columns, self._manual = columns, manual
        self._catalog = catalog = whole_catalog(manual)
        self.questions: set[str] = set()
        self.equipment: set[int] = set()
        self.reasons = [""] * columns.count
        self.codes = columns.read("class_code", partial(class_cells.class_code, catalog))
        if columns.is_only_evidence("class_code"):
            self.codes = [c if catalog.find(c) or self._is_primary(c) else None for c in self.codes]
        partial_codes = {code for code in set(self.codes) if code is None or self._is_primary(code)}
        listed = enumerate(self.codes) if partial_codes else ()
        self.unclassed = {place for place, code in listed if code in partial_codes}
        self._cells = ClassColumns(columns, catalog)
        self.pounds, self.seats = self._cells.pounds, self._cells.seats

    def _is_primary(self, code: str | None) -> bool:
        return bool(code and len(code) == 3 and self._catalog.find(f"{code}99"))

    def report_unknown_codes(self) -> None:
        faults = {}
        for code in set(self.codes) - {None}:
            found = self._catalog.find(code)
            if found is None:
                faults[code] = f"{self._manual.id} has no class {shown(code)}."
            elif found.base_class == TRUCKS and found.secondary not in self._catalog.industries:
                faults[code] = f"{self._manual.id} has no industry code {found.secondary}."
        for place, code in enumerate(self.codes) if faults else ():
            if code in faults:
                cause = f"{self._manual.id} does not have its code."
                self._columns.problem(place, "class_code", faults[code], cause)

    def report_other_industries(self) -> None:
        """A whole class code has its industry, which a column of them may contradict."""
        has_column = self._columns.has("industry")
        for place, text in enumerate(self._columns.texts("industry") if has_column else ()):
            if text in self._catalog.industries and place not in self.unclassed:
                found = self._catalog.find(self.codes[place])
                if found and found.base_class == TRUCKS and found.secondary != text:
                    message = f"Its class code ends in {found.secondary}, so {text} is not used."
                    self._columns.problem(place, "industry", message)

    def work_out(
        self,
        names: Values,
        vins: Mapping[int, Decoded],
        answers: Answers,
        as_entered: list[bool],
        progress: Progress,
    ) -> None:
        """Rows that say the same are weighed once."""
        columns = self._columns
        distinct, said_at = self._cells.evidence(names, vins, self.codes)
        answered = self._cells.answered() if self.unclassed else []
        finding_of = cache(lambda at: weigh(distinct[at], self._cells.edges))
        classed = cache(lambda at, code, own: self._classed(finding_of(at), code, own, answers))
        checked = cache(lambda at, code: self._checked(distinct[at], code))
        reasons = {code: by_code(code) for code in set(self.codes)}
        self.reasons = list(map(reasons.__getitem__, self.codes))
        entered = (
            {place for place, is_so in enumerate(as_entered) if is_so} if any(as_entered) else set()
        )
        places = self.unclassed | entered | self._contradicted(distinct, said_at)
        for done, place in enumerate(sorted(places)):
            if not done % 2000:
                progress(done, len(places))
            code = self.codes[place]
            if place in entered:
                if not code:
                    columns.problem(place, "class_code", "No class.")
                self.reasons[place] = AS_ENTERED
            elif place in self.unclassed:
                self._take(place, classed(said_at[place], code, answered[place]))
            elif not columns.is_typed(place, "class_code"):
                self._take(place, checked(said_at[place], code))

    def _contradicted(self, distinct: Sequence[Said], said_at: Sequence[int]) -> set[int]:
        """One code is checked for all that have its type and size."""
        samples: dict[object, str | None] = {}
        sample_of = {}
        for code in set(self.codes):
            found = self._catalog.find(code)
            kind = found and (found.type, found.weight, is_contractors(found))
            sample_of[code] = samples.setdefault(kind, code if found else None)

        def pairs() -> Iterator[tuple[int, str | None]]:
            return zip(said_at, map(sample_of.__getitem__, self.codes), strict=True)

        odd = {
            (at, code)
            for at, code in set(pairs())
            if code and (known := self._catalog.find(code))
            if contradiction(known, code, distinct[at], self._cells.edges)
        }
        return {place for place, pair in enumerate(pairs()) if pair in odd} if odd else set()

    def _classed(
        self, finding: Finding, primary: str | None, own: Facts, answers: Answers
    ) -> _Outcome:
        if finding.conflict and not primary:
            cause = "No class: what the row says is in conflict."
            return _Outcome(None, finding.conflict, (("class_code", finding.conflict, cause),))
        faults, is_tractor = own.unreadable, finding.body.kind == bodies.TRACTOR
        if "gcw" in faults and (is_tractor or not self._columns.has("gvw")):
            faults |= {"gvw"}
        if "weight_class" in faults and not self._columns.has("gvw"):
            faults |= {"gvw"}
        facts = replace(own, body=finding.body, primary=primary, unreadable=faults)
        verdict = classify(self._catalog, facts, answers)
        self.questions |= verdict.questions
        problems = [("class_code", verdict.problem, "")] if verdict.problem else []
        if finding.doubt and not primary:
            cause = (
                f"Its {'weight' if finding.doubted_field == 'gvw' else 'body type'} is doubtful."
            )
            problems.append((finding.doubted_field, finding.doubt, cause))
        if finding.is_dump and is_contractors(self._catalog.find(verdict.code)):
            problems.append(("industry", DUMP_FOR_CONTRACTOR, ""))
        cause = WEAK_EVIDENCE if verdict.guesses_size or (finding.is_weak and not primary) else ""
        guesses = [("class_code", verdict.guess, cause)] if verdict.guess else []
        reason = _reason(finding, primary, verdict)
        return _Outcome(verdict.code, reason, tuple(problems), tuple(guesses), is_tractor)

    def _checked(self, said: Said, code: str) -> _Outcome:
        """A class code is the class, unless the row contradicts it."""
        known = self._catalog.find(code)
        found = contradiction(known, code, said, self._cells.edges) if known else None
        if found is None:
            return _Outcome(code, by_code(code))
        remark = ("class_code", found.message, "The row contradicts its class code.")
        problems, guesses = ((remark,), ()) if found.is_problem else ((), (remark,))
        return _Outcome(code if found.keeps_code else None, found.message, problems, guesses)

    def _take(self, place: int, outcome: _Outcome) -> None:
        columns = self._columns
        written = "" if self.codes[place] else columns.text(place, "class_code").strip()
        self.codes[place], self.reasons[place] = outcome.code, outcome.reason
        if outcome.is_tractor and (weight := self._cells.combined[place]):
            self.pounds[place] = weight if type(weight) is int else None
        if written and not _says_something(written):
            if columns.is_only_evidence("class_code"):
                columns.guess(place, "class_code", f"{shown(written)} is the broker's own code.")
            else:
                columns.problem(place, "class_code", f"{shown(written)} is not a class code.")
        for field, message, cause in outcome.problems:
            columns.problem(place, field, message, cause)
            if message.startswith(NOT_AN_AUTO):
                self.equipment.add(place)
        for field, message, cause in outcome.guesses:
            columns.guess(place, field, message, cause)


def _reason(finding: Finding, primary: str | None, verdict: Verdict) -> str:
    why = f"Its class code starts with {primary}." if primary else finding.why
    guess = _SOURCE.sub("", verdict.guess).strip()
    return " ".join(filter(None, (why, verdict.problem, guess, verdict.settled)))


def _says_something(written: str) -> bool:
    """A "Class" column may hold a body type, or a federal weight class."""
    is_weight = re.fullmatch(r"[1-8][ab]?", written, re.I) or cells.NOTHING.fullmatch(written)
    return bool(is_weight) or bodies.described(written) != bodies.Body()
