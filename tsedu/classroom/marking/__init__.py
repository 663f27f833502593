"""`tsedu grade`: `command` leads through intake/, running/, grades/ and reports/, in this order."""
