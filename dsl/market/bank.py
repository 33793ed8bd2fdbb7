"""The Bank of Russia's DailyInfo web service (SOAP 1.1)."""

from datetime import date
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..core.errors import data_error
from ..core.i18n import tr
from ..core.plain_text import shorten
from .cells import CellError, read_date, read_number
from .markup import parse_xml
from .observations import Observation, Observations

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
    "usd_rub": _currency("R01235"),
    "eur_rub": _currency("R01239"),
    "cny_rub": _currency("R01375"),
    "chf_rub": _currency("R01775"),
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
    return read_reply(fetch(url, envelope.encode(), headers), url, name)


def read_reply(data: bytes, file: str, name: str) -> Observations:
    root = parse_xml(data, file)
    if fault := root.findtext(".//faultstring"):
        raise data_error(file, tr("the service refused: {cause}", cause=shorten(fault, 200)))
    method = METHODS.get(name)
    rows = list(root.iter(method.row)) if method else []
    if not method or not rows:
        raise data_error(file, tr("the reply has no values of {name}", name=name))
    try:
        return Observations(file, [_observation(row, method) for row in rows])
    except CellError as error:
        raise data_error(file, error.args[0]) from None


def _observation(row: Element, method: Method) -> Observation:
    def field(tag: str) -> str:
        return (row.findtext(tag) or "").strip()

    day, is_month = read_date(field(method.day))
    value = read_number(field(method.value))
    if method.currency_code:
        units = read_number(field("Vnom"))
        if field("Vcode") != method.currency_code:
            other, name = shorten(field("Vcode")), method.currency_code
            raise CellError(tr("these are rates of «{other}», not {name}", other=other, name=name))
        if units <= 0:
            raise CellError(tr("the number of units must be above zero"))
        value /= units
    return Observation(1, day, is_month, value)
