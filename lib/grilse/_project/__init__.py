"""A project: its grilse.toml, its notebooks, and the values that each notebook is to be given.

A build, a notebook run by hand and `grilse.assess` all take them from here, and so agree.
"""

ENGLISH = "en"
LANGUAGES = (ENGLISH, "fr")
FORMATS = ("html", "pdf", "docx")
# In the environment of a build's notebooks, which are given their values and look for no project.
IN_BUILD = "GRILSE_IN_BUILD"
