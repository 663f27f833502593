"""From grades to what people read: tables, pages and the command's last lines."""
