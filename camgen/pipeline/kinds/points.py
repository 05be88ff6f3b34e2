"""Sampled curves, equations and lists."""

from camgen.export.csv_file import export_csv
from camgen.model.content import Csv, TextFile
from camgen.pipeline.job import Job, Product


def produce(job: Job) -> Product:
    """Return the studies' tables and text files."""
    files = {}
    for attachment in job.evaluation.attachments:
        if isinstance(attachment, Csv):
            files[attachment.file] = export_csv(attachment)
        elif isinstance(attachment, TextFile):
            # A curve file may hold nothing but its points.
            mark = f"{job.stamp.line}\n\n" if attachment.file.endswith(".txt") else ""
            files[attachment.file] = (mark + attachment.text).encode("utf-8")
    return Product(files)
