"""`make test-report`: Snakemake's report as Chromium shows it."""

import json
import os
import shutil
import subprocess
from html import unescape

from support.projects import QUICK, Project

# Opens every study and every exhibit's details, and collects what the page then shows.
VISIT = """<script>
const pause = () => new Promise(done => setTimeout(done, 50));
addEventListener("load", async () => {
  while (typeof app === "undefined") await pause();
  let seen = "";
  for (const path of Object.keys(results)) {
    app.setView({navbarMode: "resultinfo", resultPath: path});
    await pause();
    seen += document.querySelector("nav").innerText + "\\n";
  }
  document.documentElement.innerHTML = "<pre id=seen></pre>";
  document.getElementById("seen").textContent = seen;
});
</script>"""


def test_the_report_shows_every_exhibit_with_its_caption(tmp_path):
    assert shutil.which("chromium"), "this check needs Debian's package chromium"
    project = Project.create(tmp_path / "project")
    project.run(*QUICK, cores="all")
    project.run("--report", "report.html", *QUICK)
    page = project.folder / "visit.html"
    page.write_text((project.folder / "report.html").read_text() + VISIT)
    options = ["--headless", f"--user-data-dir={tmp_path / 'browser'}"]
    options += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    options += ["--virtual-time-budget=60000", "--dump-dom"]
    options += ["--no-sandbox"] if os.geteuid() == 0 else []  # its sandbox is not for root
    dom = subprocess.check_output(["chromium", *options, page.as_uri()], text=True, timeout=300)
    # The page's source holds the captions too, so only what was collected may count.
    assert "<script" not in dom, "the visit did not finish"
    shown = " ".join(unescape(dom).split())

    records = [json.loads(path.read_bytes()) for path in project.results.glob("exhibits/*/*.json")]
    captions = [entry["caption"] for record in records for entry in record["exhibits"].values()]
    assert captions and "An executed notebook" in shown
    assert [caption for caption in captions if " ".join(caption.split()) not in shown] == []
