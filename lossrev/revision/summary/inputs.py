"""What a folder gives for the summary: nothing of its own."""

from lossrev.folder.topics import Topic

TOPIC = Topic(
    title="Summary",
    exhibits={"summary": "A"},
    of_one_year=["summary.*"],
    filed=["summary.total_change"],
)
