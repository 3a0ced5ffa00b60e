"""Lets every released module be imported by the path that it was released under.

An old path gives the very module of the new one. Our own code uses only the new paths.
"""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "app.as_quoted": "app.quote_files.as_quoted",
    "app.class_edits": "app.editing.class_edits",
    "app.documents.letterhead": "app.company.letterhead",
    "app.edits": "app.editing.edits",
    "app.errors": "app.system.errors",
    "app.examples": "app.quote_files.examples",
    "app.extra_edits": "app.editing.extra_edits",
    "app.fault_log": "app.system.fault_log",
    "app.field_names": "app.words.field_names",
    "app.files": "app.system.files",
    "app.history": "app.editing.history",
    "app.home": "app.system.home",
    "app.json_fields": "app.quote_files.json_fields",
    "app.json_report": "app.exports.json_report",
    "app.manual_search": "app.documents.manual_search",
    "app.quote_fields": "app.quote_files.quote_fields",
    "app.quote_reader": "app.quote_files.quote_reader",
    "app.quote_writer": "app.quote_files.quote_writer",
    "app.recovery": "app.quote_files.recovery",
    "app.saved_quote": "app.quote_files.saved_quote",
    "app.scenario_edits": "app.editing.scenario_edits",
    "app.scenario_fields": "app.quote_files.scenario_fields",
    "app.settings": "app.system.settings",
    "app.term_edits": "app.policies.term_edits",
    "app.term_fields": "app.quote_files.term_fields",
    "app.text_document": "app.exports.text_document",
    "app.text_report": "app.exports.text_report",
    "app.typed": "app.words.typed",
    "app.values": "app.words.values",
    "app.wording": "app.words.wording",
    "engine.audit": "engine.terms.audit",
    "engine.axis": "engine.manuals.axis",
    "engine.choices": "engine.lines.choices",
    "engine.class_catalog": "engine.classes.class_catalog",
    "engine.class_picker": "engine.classes.class_picker",
    "engine.class_search": "engine.classes.class_search",
    "engine.company": "engine.manuals.company",
    "engine.company_tables": "engine.set_up.company_tables",
    "engine.comparison": "engine.what_ifs.comparison",
    "engine.coverage": "engine.quotes.coverage",
    "engine.difference": "engine.what_ifs.difference",
    "engine.expression": "engine.working.expression",
    "engine.impact": "engine.book.impact",
    "engine.impact_lines": "engine.book.impact_lines",
    "engine.impact_rating": "engine.book.impact_rating",
    "engine.library": "engine.manuals.library",
    "engine.loss_costs": "engine.lines.loss_costs",
    "engine.manual": "engine.manuals.manual",
    "engine.notices": "engine.lines.notices",
    "engine.policy": "engine.plans.policy",
    "engine.pricing": "engine.lines.pricing",
    "engine.quote": "engine.quotes.quote",
    "engine.rating": "engine.premiums.rating",
    "engine.result": "engine.lines.result",
    "engine.reuse": "engine.premiums.reuse",
    "engine.risk": "engine.plans.risk",
    "engine.scenario": "engine.quotes.scenario",
    "engine.table": "engine.manuals.table",
    "engine.table_shape": "engine.manuals.table_shape",
    "engine.term": "engine.terms.term",
    "engine.vehicle_class": "engine.plans.vehicle_class",
    "engine.vehicle_rating": "engine.premiums.vehicle_rating",
    "engine.wanted": "engine.set_up.wanted",
    "engine.what_if": "engine.what_ifs.what_if",
    "ui.actions": "ui.parts.actions",
    "ui.as_quoted": "ui.open_quote.as_quoted",
    "ui.autosave": "ui.open_quote.autosave",
    "ui.background": "ui.parts.background",
    "ui.blocks_view": "ui.parts.blocks_view",
    "ui.cell_model": "ui.parts.cell_model",
    "ui.dialogs": "ui.parts.dialogs",
    "ui.document": "ui.open_quote.document",
    "ui.company.impact_chart": "ui.parts.bar_chart",
    "ui.entry_dialog": "ui.parts.entry_dialog",
    "ui.exporting": "ui.output.exporting",
    "ui.faults": "ui.window.faults",
    "ui.fields": "ui.parts.fields",
    "ui.file_commands": "ui.open_quote.file_commands",
    "ui.form": "ui.open_quote.form",
    "ui.grid_view": "ui.parts.grid_view",
    "ui.grouped_header": "ui.parts.grouped_header",
    "ui.header": "ui.window.header",
    "ui.main_window": "ui.window.main_window",
    "ui.menus": "ui.window.menus",
    "ui.overrides": "ui.parts.overrides",
    "ui.preview": "ui.output.preview",
    "ui.printing": "ui.output.printing",
    "ui.progress": "ui.parts.progress",
    "ui.qt_enums": "ui.retired",
    "ui.qt_loading": "ui.retired",
    "ui.quote.screen": "ui.term.screen",
    "ui.quote.sections": "ui.term.screen",
    "ui.rater": "ui.open_quote.rater",
    "ui.recovery_offer": "ui.window.recovery_offer",
    "ui.screens": "ui.window.screens",
    "ui.theme": "ui.parts.theme",
    "ui.widgets": "ui.parts.widgets",
}


class _OldPaths:
    """An import finder and its loader. Python asks it last, for a module that has no file."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def old_names_of(package: str) -> Callable[[str], ModuleType]:
    """A package's `__getattr__`, for a program that says `engine.quote` without importing it."""

    def find(name: str) -> ModuleType:
        if f"{package}.{name}" not in MOVED:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(f"{package}.{name}")

    return find


sys.meta_path.append(_OldPaths())
