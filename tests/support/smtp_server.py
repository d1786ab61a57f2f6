"""A mail server on loopback that demands TLS and a login, and prints each mail as a JSON line.

Arguments: PORT CERTIFICATE KEY starttls|smtps|plain. With "plain" it offers no TLS.
"""
import email
import email.policy
import json
import signal
import ssl
import sys

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

port, certificate, key, mode = sys.argv[1:]


class Printer:
    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.strict)
        print(json.dumps({
            "to": envelope.rcpt_tos,
            "headers": {name: str(value) for name, value in mail.items()},
            "text": mail.get_content(),
        }), flush=True)
        return "250 OK"


def authenticate(server, session, envelope, mechanism, login):
    is_right = (login.login, login.password) == (b"station", b"mail-secret")
    return AuthResult(success=is_right, handled=False)


context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
context.load_cert_chain(certificate, key)
options = {
    "starttls": {"tls_context": context, "require_starttls": True, "auth_required": True},
    "smtps": {"ssl_context": context, "auth_require_tls": False},
    "plain": {"auth_require_tls": False},
}
Controller(Printer(), hostname="127.0.0.1", port=int(port), server_hostname="localhost",
           ready_timeout=30, authenticator=authenticate, **options[mode]).start()
print("ready", file=sys.stderr, flush=True)
signal.pause()
