"""`topline serve`: OpenAI's speech route, analyses and a playground over HTTP, and Wyoming."""
