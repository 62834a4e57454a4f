"""Works a receiver on loopback with pychromecast. Runs each line of input, and answers with a line of JSON."""

import json
import sys

import pychromecast

# It would ask ports 8008 and 8443 for a description, and those are not the test's.
pychromecast.get_device_status = lambda *_: None

cast = pychromecast.get_chromecast_from_host(("127.0.0.1", int(sys.argv[1]), None, "Yagi", "Yagi"), tries=1)
cast.wait(30)
media = cast.media_controller

for line in sys.stdin:
    print(json.dumps(eval(line), default=str), flush=True)

cast.disconnect(5)
