"""Read analysts' files into the columns of a request."""

from fishstock.api.operation import Topic

topic = Topic("tables", "Read analysts' files into the columns of a request.")
