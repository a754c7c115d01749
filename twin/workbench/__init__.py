"""The workbench: a project's day, planned and edited in a browser. docs/workbench.md describes it."""

from twin.workbench.app import make_app
from twin.workbench.bench import Workbench
from twin.workbench.guard import MAX_UPLOAD_BYTES, MAX_URL_BYTES
from twin.workbench.project import Project
