"""A document as the page's form shows it, and the changes that the form makes to it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from camgen.design.editing import edited, tables_of
from camgen.design.faults import in_words
from camgen.design.form import form_of, value_of
from camgen.design.root import SUBJECTS
from camgen.design.templates import summary, templates
from camgen.errors import CamgenError, DesignError
from camgen.pipeline.workspace import Document, Workspace


def start_screen(workspace: Workspace) -> dict[str, Any]:
    """Return the files, drafts and templates that the page can open."""
    listed = (
        {"name": name, "summary": summary(path), "subject": _subject(path.read_text("utf-8"))}
        for name, path in templates().items()
    )
    return {
        "folder": workspace.folder.name,
        "files": workspace.designs(),
        "drafts": list(workspace.drafts()),
        "templates": sorted(listed, key=lambda template: SUBJECTS.index(template["subject"])),
    }


def described(workspace: Workspace, document: Document, with_form: bool = True) -> dict[str, Any]:
    """Return the document with its form and its faults. Unreadable text has no form."""
    typed, design, faults = None, None, []
    try:
        typed = tables_of(document.text, document.name)
        design = workspace.load(document)
    except DesignError as error:
        faults = faults_in(error)
    main, groups = form_of(typed, design) if with_form and typed is not None else ([], [])
    return {"document": document, "main": main, "groups": groups, "faults": faults}


def opened(workspace: Workspace, name: str, with_draft: bool) -> dict[str, Any]:
    """Open the named document, and return it as `described` does."""
    document = workspace.open(name, with_draft=with_draft)
    description = described(workspace, document)
    if document.is_file and not workspace.is_as_opened(document):
        description["notice"] = (
            f"{name} has changed since these unsaved edits were made. Use Revert to load the "
            "current file."
        )
    return description


def change(
    workspace: Workspace,
    document: Document,
    fields: Mapping[str, str],
    values: Mapping[str, Any],
    with_form: bool,
) -> dict[str, Any]:
    """Apply the text of `fields` and the plain `values`, and return the result of `described`.

    The result is stored as a draft. If editing or storing fails, it includes a notice.
    """
    settings = {key: value_of(key, text) for key, text in fields.items()} | dict(values)
    notice = ""
    try:
        if settings:
            document = replace(document, text=edited(document.text, document.name, settings))
    except DesignError as error:
        notice = f"Nothing was changed: {error}"
    try:
        workspace.keep(document)
    except CamgenError as error:
        notice = f"Your edits will be lost if you reload the page: {error}"
    return described(workspace, document, with_form) | {"notice": notice}


def faults_in(error: CamgenError) -> list[dict[str, str]]:
    """Return the key, kind and message of each fault in the error."""
    faults = error.faults if isinstance(error, DesignError) else ()
    return [
        {"key": fault.key, "kind": fault.kind, "words": in_words(replace(fault, key=""))}
        for fault in faults
    ] or [{"key": "", "kind": "", "words": str(error)}]


def _subject(text: str) -> str:
    return next(key for key in tables_of(text, "") if key in SUBJECTS)
