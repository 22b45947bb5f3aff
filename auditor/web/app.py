"""The application: its routes, and what a user gets when one fails."""

import logging
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Receive, Scope, Send

from auditor.errors import InputError
from auditor.store.errors import Deleted, Overtaken, StoreError
from auditor.store.summaries import latest_sources
from auditor.version import __version__
from auditor.web import _api, _operating, _pages, _paste, _reading, _repairing
from auditor.web._guard import HEALTH, Guard
from auditor.web._responses import as_json, error_response
from auditor.web.access import Access
from auditor.web.operations import Operations
from workers.fault import describe_error

_log = logging.getLogger("auditor")


def application(operations: Operations, access: Access) -> ASGIApp:
    app = FastAPI(title="auditor", version=__version__, docs_url=None, redoc_url=None, redirect_slashes=False)
    app.state.operations, app.state.access = operations, access
    app.include_router(_paste.router)
    app.include_router(_pages.router)
    app.include_router(_reading.router)
    app.include_router(_api.router)
    app.include_router(_repairing.router)

    @app.get(HEALTH, openapi_extra={"security": []})
    def health() -> Response:
        """Whether the database answers. It needs no token."""
        latest_sources(operations.database, 1)
        return as_json({"status": "ok"})

    app.include_router(_operating.router)
    for kind in (HTTPException, RequestValidationError, InputError, StoreError):
        app.add_exception_handler(kind, _explained)
    app.add_middleware(_NoTraceback)
    if access.token:
        description: dict[str, Any] = app.openapi()  # which FastAPI keeps
        description["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        description["security"] = [{"token": []}]
    return Guard(app, access)


def _explained(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException():
            response = error_response(request, error.status_code, error.detail)
            response.headers.update(error.headers or {})
            return response
        case InputError():
            return error_response(request, 422, "Mend the following, and send it again.", [error])
        case RequestValidationError():
            faults = (
                f"{fault['loc'][1] if len(fault['loc']) > 1 else 'body'}: {fault['msg']}." for fault in error.errors()
            )
            return error_response(request, 422, " ".join(faults))
        case Deleted():
            return error_response(request, 404, "A study was deleted while this was being read.")
        case Overtaken():
            return error_response(request, 409, "The paper was changed meanwhile, so nothing was saved. Open it again.")
        case StoreError():
            _log.warning("%s", error)
            response = error_response(request, 503, "The database does not answer. The server's log says why.")
            response.headers["Retry-After"] = "10"
            return response
    _log.error("%s failed: %s", ascii(request.scope["path"]), describe_error(error))
    return error_response(request, 500, "This is a fault in auditor, not in your files. The server's log says which.")


class _NoTraceback:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await self._app(scope, receive, send)
        except ClientDisconnect:
            return
        except Exception as error:  # no route streams, so nothing has been sent yet
            await _explained(Request(scope), error)(scope, receive, send)
