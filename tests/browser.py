"""Headless Chromium, and a JupyterLab that `tsedu start` serves on this machine."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
WIDGET_PICTURE = ".jp-Notebook img.widget-image"


@contextlib.contextmanager
def chromium(width=1280, height=720):
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    if executable is None:
        assert not os.environ.get("TSEDU_REQUIRE_BROWSER"), "chromium is not installed"
        pytest.skip("chromium is not installed, so nothing is tried in a browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=QUIET)
        page = browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(120_000)
        yield page
        browser.close()


@contextlib.contextmanager
def jupyterlab(folder):
    """Run `tsedu start` on folder/course, and give the address that it prints, token included."""
    settings = folder / "settings" / "@jupyterlab"
    for name, setting in {
        "notebook-extension/tracker": '{"windowingMode": "none"}',
        "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
    }.items():
        (settings / name).parent.mkdir(parents=True)
        (settings / f"{name}.jupyterlab-settings").write_text(setting)
    private = {
        "JUPYTERLAB_SETTINGS_DIR": str(settings.parent),
        "JUPYTERLAB_WORKSPACES_DIR": str(folder / "workspaces"),
        "JUPYTER_DATA_DIR": str(folder / "data"),
    }
    environment = {k: v for k, v in os.environ.items() if k != "MPLBACKEND"} | private
    command = [sys.executable, "-m", "tsedu", "start", folder / "course", "--no-browser"]
    log = folder / "server.log"
    with log.open("wb") as file:
        server = subprocess.Popen(command, stdout=file, stderr=file, env=environment)
    try:
        deadline = time.monotonic() + 120
        while not (found := re.search(r"http://127\S+token=\w+\s", log.read_text("utf-8"))):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text("utf-8")
            time.sleep(0.2)
        yield found[0].strip()
    finally:
        server.terminate()
        server.wait(60)


def open_notebook(page, address, path):
    origin, token = re.fullmatch(r"(http://[^/]+).*token=(\w+)", address).groups()
    page.goto(f"{origin}/lab/tree/{path}?token={token}&reset")
    page.wait_for_selector(".jp-Notebook .jp-Cell")
    page.wait_for_selector(".jp-Notebook-ExecutionIndicator[data-status=idle]", state="attached")


def choose(page, menu, item):
    page.click(f".lm-MenuBar-itemLabel:text-is('{menu}')")
    page.click(f".lm-Menu-itemLabel:text-is('{item}')")


def run_all(page):
    """Run every cell, and wait for the last one or for an error."""
    choose(page, "Edit", "Clear Outputs of All Cells")
    choose(page, "Run", "Run All Cells")
    page.wait_for_function(
        """() => {
            const prompts = [...document.querySelectorAll('.jp-CodeCell .jp-InputPrompt')];
            const texts = prompts.map(prompt => prompt.textContent);
            return texts.some(text => /\\d/.test(text)) && !texts.some(text => text.includes('*'));
        }"""
    )
