"""The store of a team, on PostgreSQL. psycopg is imported only once a desk has joined one."""
