"""Market data, and the calendar of the folder's bonds."""

from datetime import date, timedelta

from flask import Blueprint, Response

from ..api.data import data_overview, data_title, import_data, reset_data, update_data
from ..api.portfolio import calendar, calendar_html, calendar_ics
from ..core.codes import Code
from ..core.i18n import tr
from ..records.data import DataChange
from ..records.portfolio import origins_of_calendar
from ..report.html import calendar_values
from ..report.text.data import data_change_text, when
from ..report.text.portfolio import calendar_sheets
from ..report.xlsx import workbook_of
from .downloads import download
from .folder import Folder
from .form import Form, blaming
from .fragments import fragment, most_rows, said


def usual_days(first: date | None = None) -> tuple[date, date]:
    """A year, by default from today."""
    first = first or date.today()
    return first, first + timedelta(days=364)


def market_routes(folder: Folder) -> Blueprint:
    routes = Blueprint("market", __name__)

    @routes.get("/data")
    def data() -> dict[str, str]:
        return {"html": fragment("series.html", listing=data_overview(), when=when)}

    @routes.post("/data/import")
    def data_import() -> dict[str, object]:
        form, file = Form.with_upload()
        return _changed(import_data(form["series"], file, force=bool(form["force"])))

    @routes.post("/data/update")
    def data_update() -> dict[str, object]:
        return _changed(update_data(Form.posted()["series"]))

    @routes.post("/data/reset")
    def data_reset() -> dict[str, object]:
        name = Form.posted()["series"]
        if copy := reset_data(name):
            text = tr(
                "{name} is reset; a copy of what was stored is in {file}",
                name=data_title(name),
                file=copy,
            )
            return {"messages": [text]}
        return {"messages": [tr("nothing is stored for {name}", name=data_title(name))]}

    @routes.post("/calendar")
    def folder_calendar() -> Response | dict[str, object]:
        form, holdings = Form.with_upload()
        first, last = usual_days(form.day("from"))
        paths, market = [folder.path / name for name in folder.names()], form.market()
        with blaming("until"):
            payments = calendar(paths, holdings, first, form.day("until") or last, market=market)
        if form["format"] == "xlsx":
            origins = origins_of_calendar(payments)
            return download("calendar", "xlsx", workbook_of(calendar_sheets(payments), origins))
        if form["format"] == "ics":
            return download("calendar", "ics", calendar_ics(payments))
        if form["format"] == "html":
            return download("calendar", "html", calendar_html(payments).encode())
        lacks_terms = any(each.code == Code.NO_TERMS for each in payments.diagnostics)
        values = {"most_rows": most_rows(form), "lacks_terms": lacks_terms}
        return {"html": fragment("receipts.html", **values, **calendar_values(payments))}

    return routes


def _changed(change: DataChange) -> dict[str, object]:
    lines = data_change_text(change, data_title(change.name)).split("\n")
    return {"messages": [*map(str.strip, lines), *said(change.warnings)]}
