"""report.html."""

from camgen.export.report.page import Page, export_html
from camgen.model.picture import overview
from camgen.pipeline.job import Job, Product


def produce(job: Job) -> Product:
    evaluation, earlier = job.evaluation, job.earlier
    sections = [section for study in evaluation.studies.values() for section in study.sections()]
    names = [*earlier.files, *job.coming, "design.toml", "report.json"]
    groups = job.file_groups(names, earlier)
    page = Page(
        stamp=job.stamp,
        checks=evaluation.report.checks,
        headline=evaluation.headline,
        sections=sections,
        assumptions=evaluation.assumptions,
        files=groups,
        paths=job.paths(groups),
        tables=evaluation.tables,
        program_checks=earlier.checks,
        sheets=earlier.sections,
        pictures=[
            overview(one.parts, one.assembly) for one in evaluation.studies.values() if one.parts
        ],
    )
    return Product({"report.html": export_html(page)})
