"""Parses XML from outside, with entities refused."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ..core.errors import data_error
from ..core.i18n import tr, with_detail
from ..system.files import decode
from ..system.pages import web_page_instead


def parse_xml(data: bytes, file: str) -> Element:
    """The tree with namespaces dropped. The bytes decide the encoding, not the declaration."""
    text = re.sub(r"^\s*<\?xml[^>]*>", "", decode(data, file))
    if message := web_page_instead(text, "XML"):
        raise data_error(file, message, tr("a proxy, or a check for robots, may be in the way"))
    try:
        root: Element = fromstring(text, forbid_dtd=True)
    except (ParseError, DefusedXmlException) as error:
        line = error.position[0] if isinstance(error, ParseError) else 1
        message = with_detail(tr("the XML is cut short or malformed"), str(error)[:100])
        raise data_error(file, message, line=line) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
