import threading
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from skillset_ls.diagnostics.report import Report
from skillset_ls.text.spans import SourceFile
from skillset_ls.worker import limits
from skillset_ls.worker.client import Cancelled, Worker, WorkerFailed
from skillset_ls.worker.job import CheckJob
from tests.support.shared import EXAMPLES
from tests.worker import scripted as s
from tests.worker.scripted import BEGUN, FINISHED, scripted


@pytest.fixture
def worker():
    with Worker() as worker:
        yield worker


def pid_of(worker):
    told = []
    assert worker.run(scripted(s.tell_pid, FINISHED), on_progress=told.append) == FINISHED
    return int(told[0])


def only_message(report):
    (finding,) = report.findings
    assert finding.code == "incomplete"
    return finding.message


def test_checks_a_real_file_and_streams_its_reports(worker):
    reports = []
    final = worker.run(
        CheckJob("skillset", (EXAMPLES / "quadruped.rl").read_text(), 60, 1000), reports.append
    )
    assert not reports[0].models[0].complete
    assert final == reports[-1]
    assert "go_to" in final.models[0].fields["blockable_skills"]


def test_keeps_its_process_between_jobs_and_ends_it_on_close(worker):
    pid = pid_of(worker)
    assert pid_of(worker) == pid
    worker.close()
    assert not psutil.pid_exists(pid)


def test_kills_a_native_call_that_overruns_the_time_limit(worker, monkeypatch):
    monkeypatch.setattr(limits, "GRACE_SECONDS", 0.1)
    pid = pid_of(worker)
    report = worker.run(scripted(BEGUN, s.overrun, seconds=0.1))
    assert "the time limit of 0.1 s. Still unknown: deadlock" in only_message(report)
    assert not psutil.pid_exists(pid)
    assert pid_of(worker) != pid


def test_kills_a_job_past_its_memory_limit(worker):
    report = worker.run(scripted(BEGUN, s.hoard, megabytes=150))
    assert "the memory limit of 150 MB" in only_message(report)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (s.crash, "the death of the worker process (exit code 70)"),
        (s.fail, "an internal error (ValueError: no such place)"),
    ],
)
def test_a_failure_is_never_clean_and_the_next_job_gets_a_new_process(worker, capfd, action, cause):
    pid = pid_of(worker)
    causes = []
    assert cause in only_message(worker.run(scripted(BEGUN, action), on_failure=causes.append))
    assert causes == [cause]
    assert pid_of(worker) != pid
    assert capfd.readouterr().err == ""


def test_the_traceback_goes_to_the_log(worker, caplog):
    worker.run(scripted(BEGUN, s.fail))
    assert "Traceback" in caplog.text


@pytest.mark.parametrize("script", [(s.crash,), (Report((), ()), s.crash)])
def test_a_death_with_nothing_to_salvage_raises(worker, script):
    with pytest.raises(WorkerFailed, match=r"ended by the death of the worker process \(exit code 70\)"):
        worker.run(scripted(*script))


def test_a_complete_report_stands_after_a_crash(worker):
    assert worker.run(scripted(BEGUN, FINISHED, s.crash)) == FINISHED


def test_only_unfinished_models_that_could_be_built_are_marked(worker):
    broken, stuck = s.error("unknown-name", 15), s.error("deadlock", 25)
    models = (
        s.model("done", 0, complete=True),
        s.model("typo", 10),
        s.model("stuck", 20),
        s.model("late", 30),
    )
    report = worker.run(scripted(Report((broken,), models), Report((broken, stuck), models), s.crash))
    assert [f.subject or f.code for f in report.findings] == ["unknown-name", "stuck", "deadlock", "late"]


def test_an_error_in_another_file_does_not_explain_an_unfinished_model(worker):
    error = s.error("unknown-name", 15)
    elsewhere = replace(error, span=error.span.in_file(SourceFile(Path("/other"), "")))
    report = worker.run(scripted(Report((elsewhere,), BEGUN.models), s.crash))
    assert [finding.code for finding in report.findings] == ["incomplete", "unknown-name"]


def test_cancel_from_another_thread_leaves_a_fresh_process_waiting(worker):
    pid = pid_of(worker)
    with pytest.raises(Cancelled):
        worker.run(scripted(BEGUN, s.overrun), lambda _: threading.Thread(target=worker.cancel).start())
    waiting = [child.pid for child in psutil.Process().children(recursive=True)]
    assert pid not in waiting
    assert pid_of(worker) in waiting


def test_a_cancel_between_jobs_does_not_hit_the_next_but_a_set_event_does(worker):
    worker.cancel()
    assert worker.run(scripted(FINISHED)) == FINISHED
    cancelled = threading.Event()
    cancelled.set()
    with pytest.raises(Cancelled):
        worker.run(scripted(FINISHED), cancelled=cancelled)


def test_progress_is_throttled_but_the_last_message_arrives(worker):
    seen = []

    def on_progress(message):
        seen.append(message)
        if message == "step 5000":
            worker.cancel()

    with pytest.raises(Cancelled):
        worker.run(scripted(BEGUN, s.chatter, seconds=10), on_progress=on_progress)
    assert seen[0] == "step 1"
    assert len(seen) < 100


def test_the_process_survives_the_thread_that_made_the_worker():
    made = []
    thread = threading.Thread(target=lambda: made.extend([worker := Worker(), pid_of(worker)]))
    thread.start()
    thread.join()
    with made[0] as worker:
        assert pid_of(worker) == made[1]


def test_an_interpreter_that_cannot_start_gives_a_message(monkeypatch, tmp_path):
    monkeypatch.setattr("sys.executable", str(tmp_path / "python"))
    with Worker() as worker, pytest.raises(WorkerFailed, match="failure to start the worker process"):
        worker.run(scripted(FINISHED))
