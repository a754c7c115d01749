"""Options and questions over the dates of a period. docs/questions.md explains them."""
