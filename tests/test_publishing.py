"""The citation file and the GitHub workflow. tests/lint.py holds them to their schemas."""

import tomllib

import yaml

import linefish as lf
from tests.support import ROOT


def test_the_citation_follows_the_package():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert citation["version"] == lf.__version__
    for ours, theirs in {"title": "name", "abstract": "description", "authors": "authors"}.items():
        assert citation[ours] == project[theirs]
    assert citation["license"] == project["license"]


def test_only_a_job_that_runs_none_of_our_code_may_write():
    workflow = yaml.safe_load((ROOT / ".github" / "workflows" / "test.yml").read_bytes())
    assert workflow["permissions"] == {}
    (writer,) = (job for job in workflow["jobs"].values() if "write" in job["permissions"].values())
    assert [step["uses"].partition("@")[0] for step in writer["steps"]] == ["actions/deploy-pages"]
