"""From the workbench's state to the parts of its page, with the report's templates and words."""
