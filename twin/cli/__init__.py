"""The `twin` command: a thin skin over the pipeline."""

from twin.cli.commands import main
