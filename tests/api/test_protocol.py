import asyncio
from unittest.mock import Mock

import pytest

from fishstock.api.protocol import _JoiningTransport

HEAD = b"HTTP/1.1 200 OK\r\n\r\n"


@pytest.mark.parametrize(
    ("parts", "close", "sent"),
    [
        ([HEAD, b"body", b"more"], False, [HEAD + b"body", b"more"]),
        ([HEAD], False, [HEAD]),
        ([HEAD], True, [HEAD]),
    ],
)
def test_a_head_goes_out_with_its_body_or_soon_without_one(parts, close, sent):
    wire = Mock(is_closing=lambda: wire.close.called)

    async def answer():
        transport = _JoiningTransport(wire)
        for part in parts:
            transport.write(part)
        if close:
            transport.close()
        await asyncio.sleep(0)

    asyncio.run(answer())
    assert [call.args[0] for call in wire.write.call_args_list] == sent
