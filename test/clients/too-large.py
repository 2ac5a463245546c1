"""PUTs 40 MB to the URL with each of two libraries, and prints the status and the body."""
import sys
import urllib.error
import urllib.request

import requests

url, body = sys.argv[1], b"#" * 40_000_000
try:
    urllib.request.urlopen(urllib.request.Request(url, body, method="PUT"))
except urllib.error.HTTPError as error:
    print(error.code, error.read().decode())
for data in body, iter([body]):
    response = requests.put(url, data)
    print(response.status_code, response.text)
