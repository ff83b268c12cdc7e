# pathmend.py, beside manage.py. Put "pathmend.middleware" first in MIDDLEWARE.
from contextlib import closing
from http.client import HTTPException, HTTPSConnection
from django.http import HttpResponse

def middleware(get_response):
    def mend(request):
        response = get_response(request)
        if response.status_code != 404 or request.method not in ("GET", "HEAD"):
            return response
        headers = {name: request.headers.get(name, "") for name in ("Referer", "User-Agent")}
        headers.update({"Authorization": "Bearer YOUR_TOKEN", "X-Original-URI": request.get_full_path()})
        try:
            with closing(HTTPSConnection("pathmend.example.com:443", timeout=1)) as pathmend:
                pathmend.request("GET", "/api/sites/example.com/fallback", headers=headers)
                answer = pathmend.getresponse()
        except (OSError, HTTPException, ValueError):
            return response
        if answer.getheader("X-Redirect-By") != "Pathmend":
            return response
        if answer.status == 410:
            response.status_code = 410
            return response
        kept = {name: answer.getheader(name) for name in ("Location", "Cache-Control") if answer.getheader(name)}
        return HttpResponse(status=answer.status, headers=kept)
    return mend
