"""What an instance is made of: ids, numbers, columns of them, and their validation. Private."""
