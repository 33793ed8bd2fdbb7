"""The Bank of Russia's DailyInfo web service (SOAP 1.1)."""

from datetime import date
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..core.errors import KuponError, data_error
from ..core.i18n import tr
from ..core.plain_text import shorten
from ..figures.misread import Misread
from ..figures.numbers import read_number
from ..tables.dates import read_date
from ..tables.markup import parse_xml
from ..tables.observations import Observation, Observations
from .catalogue import CURRENCY_CODES

DEFAULT_URL = "https://www.cbr.ru"
_PATH = "/DailyInfoWebServ/DailyInfo.asmx"
_NAMESPACE = "http://web.cbr.ru/"
_SINCE = date(2010, 1, 1)


class Method(NamedTuple):
    name: str
    row: str
    day: str
    value: str
    currency_code: str | None = None


def _currency(code: str) -> Method:
    return Method("GetCursDynamicXML", "ValuteCursDynamic", "CursDate", "Vcurs", code)


METHODS = {
    "key_rate": Method("KeyRateXML", "KR", "DT", "Rate"),
    "ruonia": Method("RuoniaXML", "ro", "D0", "ruo"),
    "ruonia_index": Method("RuoniaSVXML", "ra", "DT", "RUONIA_Index"),
    **{name: _currency(code) for name, code in CURRENCY_CODES.items()},
}


def fetch_series(name: str, base_url: str, through: date) -> Observations:
    """The whole history, so that a revision of any past value is seen."""
    from ..system.network import fetch

    method = METHODS[name]
    # The service spells the first argument in two ways.
    first = "FromDate" if method.currency_code else "fromDate"
    arguments = f"<{first}>{_SINCE}T00:00:00</{first}><ToDate>{through}T00:00:00</ToDate>"
    if method.currency_code:
        arguments += f"<ValutaCode>{method.currency_code}</ValutaCode>"
    envelope = (
        '<?xml version="1.0" encoding="utf-8"?>'
        '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>'
        f'<{method.name} xmlns="{_NAMESPACE}">{arguments}</{method.name}>'
        "</soap:Body></soap:Envelope>"
    )
    headers = {
        "Content-Type": "text/xml; charset=utf-8",
        "SOAPAction": f'"{_NAMESPACE}{method.name}"',
    }
    url = base_url.rstrip("/") + _PATH
    return read_reply(fetch(url, envelope.encode(), headers, _fault_in), url, name)


def _fault_in(data: bytes) -> str | None:
    """The service sends its faults with the status 500."""
    try:
        return _fault_of(parse_xml(data, ""))
    except KuponError:
        return None


def _fault_of(root: Element) -> str | None:
    text = root.findtext(".//faultstring") or root.findtext(".//Fault/Reason/Text")
    cause = " ".join((text or "").split())
    return tr("the service refused: {cause}", cause=shorten(cause, 300)) if cause else None


def read_reply(data: bytes, file: str, name: str) -> Observations:
    root = parse_xml(data, file)
    if fault := _fault_of(root):
        raise data_error(file, fault)
    method = METHODS.get(name)
    rows = [_fields(row) for row in root.iter(method.row)] if method else []
    if method and method.currency_code:
        rows = rows or _site_rows(root, method.currency_code)
    if not method or not rows:
        raise data_error(file, tr("the reply has no values of {name}", name=name))
    try:
        return Observations(file, [_observation(row, method) for row in rows])
    except Misread as error:
        raise data_error(file, error.args[0]) from None


def _fields(row: Element) -> dict[str, str]:
    return {child.tag: child.text or "" for child in row}


def _site_rows(root: Element, code: str) -> list[dict[str, str]]:
    """The site's XML_dynamic, or this currency in its XML_daily, in the service's own terms."""
    dated = [(row, row.get("Date"), row.get("Id", root.get("ID"))) for row in root.iter("Record")]
    dated += [(row, root.get("Date"), code) for row in root.iter("Valute") if row.get("ID") == code]
    return [
        {
            "CursDate": (day or "").replace("/", "."),
            "Vcode": own_code or "",
            "Vnom": row.findtext("Nominal") or "",
            "Vcurs": row.findtext("Value") or "",
        }
        for row, day, own_code in dated
    ]


def _observation(row: dict[str, str], method: Method) -> Observation:
    def field(tag: str) -> str:
        return row.get(tag, "").strip()

    day, is_month = read_date(field(method.day))
    value = read_number(field(method.value))
    if method.currency_code:
        units = read_number(field("Vnom"))
        if field("Vcode") != method.currency_code:
            names = {code: name for name, code in CURRENCY_CODES.items()}
            other = names.get(field("Vcode"), shorten(field("Vcode")))
            name = names[method.currency_code]
            raise Misread(tr("these are rates of «{other}», not {name}", other=other, name=name))
        if units <= 0:
            raise Misread(tr("the number of units must be above zero"))
        value /= units
    return Observation(1, day, is_month, value)
