"""Fixtures and made-up files for testing data sources."""

import io
import zipfile
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest
from support.server import Server

from gapcore.data import download, pinned, snapshots
from gapcore.data.services import SERVICES


@pytest.fixture
def server(monkeypatch, tmp_path):
    """An empty cache, an empty manifest, and a local server in place of every live service."""
    with Server() as running:
        for service in SERVICES:
            monkeypatch.setenv(f"GAPCORE_URL_{service.upper()}", f"{running.url}/{service}")
        monkeypatch.setattr(pinned, "manifest", tuple)
        for module in (pinned, snapshots):
            monkeypatch.setattr(module, "LIMITS", replace(module.LIMITS, pause=0))
        monkeypatch.setattr(download, "_unreachable", {})
        monkeypatch.setattr(download, "_reached", set())
        monkeypatch.setattr(download, "_answered", set())
        monkeypatch.setattr(download, "_asked_to_wait", {})
        pinned._archive.cache_clear()
        monkeypatch.delenv("GAPCORE_MIRROR", raising=False)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("GAPCORE_CACHE", str(tmp_path / "cache"))
        monkeypatch.delenv("GAPCORE_DATA", raising=False)
        monkeypatch.delenv("GAPCORE_OFFLINE")
        yield running


def zipped(members):
    """A zip file of `{name: content}`."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def ameco_chapter(series, first_year=2000, layout="text"):
    """A chapter of `{code: values}` in the layout "text", "csv-2024" or "csv-2025"."""
    years = [str(first_year + n) for n in range(len(next(iter(series.values()))))]
    labels = ["COUNTRY", "SUB-CHAPTER", "TITLE", "UNIT"]
    parts = ["CNTRY", "TRN", "AGG", "UNIT", "REF", "CODE"]
    lines = [
        {
            "text": ";".join(["CODE", *labels, *years, ""]),
            "csv-2024": ",".join(["SERIES", *parts, *labels, *years, "", ""]),
            "csv-2025": ",".join(["CODE", *labels, *years, "Unnamed: 73"]),
        }[layout]
    ]
    for code, values in series.items():
        cells = [str(value) for value in values]
        texts = ["Türkiye", "01 Output", '"Volume, 2010 prices "', "Mrd"]
        lines.append(
            {
                "text": ";".join([code, *texts, *cells]).replace('"', "") + "   ",
                "csv-2024": ",".join([code, *code.split("."), *texts, *cells, "", ""]),
                "csv-2025": ",".join([code, *texts, *cells, ""]),
            }[layout]
        )
    return "\r\n".join([*lines, ""]).encode("latin-1")


def workbook(sheet, rows):
    """An xlsx file whose second sheet holds these rows."""
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    target = book.create_sheet(sheet)
    for row in rows:
        target.append(row)
    book.save(buffer)
    return buffer.getvalue()


def survey_workbooks():
    """The industry and main workbooks for Greece in 2000 and 2001."""
    quarters = [[f"{2000 + n // 4}-Q{n % 4 + 1}", None, 70 + n] for n in range(8)]
    months = [[datetime(2000 + n // 12, n % 12 + 1, 28), None, n, str(-n)] for n in range(24)]
    return (
        workbook("INDUSTRY QUARTERLY", [[None, None, "INDU.EL.TOT.13.QPS.Q"], *quarters]),
        workbook("MONTHLY", [[None, None, "EL.SERV", "EL.BUIL", "EL.SERV"], *months]),
    )
