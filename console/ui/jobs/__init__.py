"""The Jobs pane, and ordering a job."""
