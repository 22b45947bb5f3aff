"""No container is started here. The commands that the file names run as plain processes."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import yaml

from tests.support.servers import eventually
from tests.support.studies import EXAMPLES, ROOT

TEXT = (ROOT / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(TEXT)["services"]


def test_nothing_is_published_and_no_password_is_built_in():
    assert not any("ports" in service for service in SERVICES.values())
    assert all(re.fullmatch(r"\$\{\w+:\?[^}]+\}", use) for use in re.findall(r"\$\{\w*PASSWORD[^}]*\}", TEXT))
    assert all("healthcheck" in service and ("user" in service or "build" in service) for service in SERVICES.values())
    assert "\nUSER auditor\n" in (ROOT / "Dockerfile").read_text()


def test_the_commands_together_take_a_dropped_file_to_a_refit_and_a_digest(service, monkeypatch, tmp_path):
    def start(name):
        monkeypatch.setenv("AUDITOR_HEALTH_FILE", str(tmp_path / f"{name}.alive"))
        words = [re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", word) for word in SERVICES[name]["command"]]
        return service.start(*(w.replace("/data", str(tmp_path)).replace("15m", "1s") for w in words), arranged=False)

    def is_healthy(name):
        test = SERVICES[name]["healthcheck"]["test"][1].replace("$$", "$")
        environment = os.environ | {"AUDITOR_HEALTH_FILE": str(tmp_path / f"{name}.alive")}
        return subprocess.run(["sh", "-c", test], env=environment, capture_output=True, check=False).returncode == 0

    Path("inbox").mkdir()
    assert start("migrate").wait() == 0
    assert not is_healthy("worker")
    running = {name: start(name) for name in ("worker", "refitter", "scheduler")}
    eventually(lambda: all(map(is_healthy, running)))
    shutil.copy(EXAMPLES / "false-split.toml", "inbox")
    (digest,) = eventually(lambda: list(Path("digests").glob("digest-*")))
    assert "New sets (2)" in digest.read_text()
    assert [result["verdict"] for result in service.json("list")["sets"]] == ["inconsistent", "consistent"]
    for process in running.values():
        process.terminate()
    assert [process.wait(60) for process in running.values()] == [0, 0, 0]


def test_a_plain_worker_does_the_refits_too(service):
    service.run("import", EXAMPLES / "false-split.toml")
    worker = service.start("worker", "--concurrency", "1", arranged=False)
    assert [result["verdict"] for result in service.json("recheck", "--refit", "--wait")["refits"]] == ["consistent"]
    worker.terminate()
    assert worker.wait(60) == 0
