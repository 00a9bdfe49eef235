"""Joining a team, and working in one."""
