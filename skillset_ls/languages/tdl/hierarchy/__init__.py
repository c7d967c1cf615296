"""Checks each task alone, with summaries of its subtasks."""
