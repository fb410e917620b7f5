"""A cell's warning is passed on to its author."""

from grilse.build.export import outputs


def test_a_warning_is_given_without_the_file_that_raised_it():
    text = "C:\\lib\\model.py:3158: ValueWarning: too few years.\n  warn(message)\n"
    [item] = outputs.items({"output_type": "stream", "name": "stderr", "text": text})
    assert item["what"] == "a warning: ValueWarning: too few years"
