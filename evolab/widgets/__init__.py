"""The player and the playgrounds. They show and steer; they hold no algorithm logic."""
