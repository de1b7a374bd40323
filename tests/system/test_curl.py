"""curl(), against HTTP and HTTPS servers that the tests start on loopback."""

import http.server
import json
import ssl
import threading

import harness


class Site(http.server.BaseHTTPRequestHandler):
    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append((self.command, self.headers, body))
        if self.path == "/silent":
            self.rfile.read()  # Until the client gives up.
            self.server.hung_up.set()
            return
        target = self.path.partition("/redirect?")[2]
        self.send_response(302 if target else 200)
        if target:
            self.send_header("Location", target)
        self.send_header("X-Folded", "one\r\n  two: three")
        self.send_header("X-Twice", "one")
        self.send_header("X-Twice", "two")
        reply = b'{"n": [1, "two"]}' if self.path == "/json" else b"hello\n\xff"
        if isinstance(self.connection, ssl.SSLSocket):
            # This server ends TLS with no goodbye, which a newer libcurl takes for a cut-off reply.
            self.send_header("Content-Length", len(reply))
        self.end_headers()
        self.wfile.write(reply)

    do_GET = do_POST = do_PUT = answer

    def log_message(self, *_):
        pass


class Fetching(harness.Case):
    def start_site(self, tls=None):
        self.site = http.server.ThreadingHTTPServer((harness.HOST, 0), Site)
        if tls:
            self.site.socket = tls.wrap_socket(self.site.socket, server_side=True)
        self.site.requests = []
        self.site.hung_up = threading.Event()
        threading.Thread(target=self.site.serve_forever, args=(harness.POLL_SECONDS,)).start()
        self.addCleanup(self.site.server_close)
        self.addCleanup(self.site.shutdown)

    def start_world(self, **environment):
        self.running = self.serve("--outbound", environment={"no_proxy": "*", **environment})
        self.wizard = self.running.login("Wizard")

    def curl(self, path, options="[]", part=""):
        return self.wizard.eval(
            f'try return curl("{self.address}{path}", {options}){part};'
            "except e (ANY) return e[1..2]; endtry"
        )


class Https(Fetching):
    def setUp(self):
        super().setUp()
        self.certificate("localhost")
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(self.folder / "cert.pem", self.folder / "key.pem")
        self.start_site(tls)
        self.address = f"https://localhost:{self.site.server_port}"

    def assert_refused_unsent(self):
        answer = self.curl("/", '["body" -> "secret"]')
        self.assertRegex(answer, '"error" -> E_INVARG, "message" -> ".*certificate')
        self.assertEqual(self.site.requests, [])

    def test_a_trusted_certificate_is_accepted(self):
        self.start_world(SSL_CERT_FILE="cert.pem")
        answer = self.curl("/json", '["body" -> "secret", "parse" -> 1]')
        self.assertEqual(answer, '["n" -> {1, "two"}]')
        self.assertEqual(self.site.requests[0][2], b"secret")

    def test_an_unknown_authority_is_refused(self):
        self.certificate("another")  # The site keeps the one that it loaded.
        self.start_world(SSL_CERT_FILE="cert.pem")
        self.assert_refused_unsent()

    def test_a_certificate_for_another_name_is_refused(self):
        self.start_world(SSL_CERT_FILE="cert.pem")
        self.address = self.address.replace("localhost", harness.HOST)
        self.assert_refused_unsent()


class Curl(Fetching):
    def setUp(self):
        super().setUp()
        self.start_site()
        self.address = f"http://{harness.HOST}:{self.site.server_port}"
        self.start_world()

    def test_the_body_is_a_binary_string(self):
        self.assertEqual(self.curl("/"), '"hello~0A~FF"')
        self.assertRegex(self.curl("/", "1"), '^"HTTP/1.0 200 OK~0D~0A.*hello~0A~FF"$')

    def test_a_full_answer_describes_the_last_response(self):
        options = '["full" -> 1, "parse" -> 1, "follow_redirects" -> 1]'
        answer = self.curl("/redirect?/json", options)
        self.assertIn('["body" -> ["n" -> {1, "two"}], ', answer)
        self.assertIn('"X-Twice" -> {"one", "two"}]', answer)
        self.assertIn(f'"status" -> 200, "url" -> "{self.address}/json"]', answer)

    def test_redirects_are_not_followed_unasked(self):
        self.assertEqual(self.curl("/redirect?/json", '["full" -> 1]', '["status"]'), "302")

    def test_method_headers_and_body_are_sent(self):
        self.curl("/", '["method" -> "put", "body" -> "a~00", "headers" -> ["X-A" -> {"1", "2"}]]')
        self.curl("/", '["json" -> ["k" -> {1}]]')
        self.curl("/", '["method" -> "POST"]')
        put, post, empty = self.site.requests
        self.assertEqual((put[0], put[1].get_all("X-A"), put[2]), ("PUT", ["1", "2"], b"a\0"))
        self.assertEqual((post[0], post[1]["Content-Type"]), ("POST", "application/json"))
        self.assertEqual(json.loads(post[2]), {"k": [1]})
        self.assertEqual((empty[0], empty[2]), ("POST", b""))

    def test_a_blank_header_is_sent(self):
        self.curl("/", '["headers" -> ["X-A" -> "", "X-B" -> " "]]')
        headers = self.site.requests[0][1]
        self.assertEqual((headers["X-A"], headers["X-B"]), ("", ""))

    def test_a_folded_header_is_joined(self):
        answer = self.curl("/", '["full" -> 1]', '["headers"]["X-Folded"]')
        self.assertEqual(answer, '"one two: three"')

    def test_a_redirect_turns_a_post_into_a_get_and_keeps_a_put(self):
        for method in ("POST", "PUT"):
            options = f'["method" -> "{method}", "body" -> "a", "follow_redirects" -> 1]'
            self.curl("/redirect?/", options)
        redirected = [(method, body) for method, _, body in self.site.requests[1::2]]
        self.assertEqual(redirected, [("GET", b""), ("PUT", b"a")])

    def test_text_cannot_add_a_header(self):
        forged = 'url_decode("a%0D%0AForged: yes")'
        for options in (
            f'["headers" -> ["X-A" -> {forged}]]',
            f'["headers" -> [{forged} -> "a"]]',
            f'["user_agent" -> {forged}]',
            f'["method" -> {forged}]',
        ):
            self.assertIn("{E_INVARG, ", self.curl("/", options))
        answer = self.wizard.eval(f'return curl("{self.address}/" + {forged})["error"];')
        self.assertEqual(answer, "E_INVARG")
        self.assertEqual(self.site.requests, [])

    def test_local_files_are_out_of_reach(self):
        (self.folder / "secret").write_text("secret")
        url = (self.folder / "secret").as_uri()
        refusal = '["error" -> E_INVARG, "message" -> "Unsupported protocol"]'
        self.assertEqual(self.wizard.eval(f'return curl("{url}");'), refusal)
        self.assertEqual(self.curl(f"/redirect?{url}", '["follow_redirects" -> 1]'), refusal)

    def test_failures_are_returned_as_maps(self):
        self.assertEqual(self.curl("/", '["max_size" -> 3]', '["error"]'), "E_QUOTA")
        self.assertIn("not valid JSON", self.curl("/", '["parse" -> 1]', '["message"]'))
        self.assertIn("Timeout", self.curl("/silent", '["timeout" -> 1]', '["message"]'))

    def test_a_killed_task_hangs_up(self):
        task = self.wizard.eval(f'fork t (0) curl("{self.address}/silent"); endfork return t;')
        harness.wait_until(lambda: self.site.requests, "the request")
        self.wizard.eval(f"kill_task({task});")
        self.assertTrue(self.site.hung_up.wait(harness.PATIENCE_SECONDS))

    def test_the_log_names_only_the_host(self):
        self.curl("/?key=hunter2")
        self.running.expect_log(f"CURL: GET 7 bytes retrieved from: {harness.HOST}")
        self.assertNotIn("hunter2", self.running.log())

    def test_it_is_off_by_default_and_the_refusal_names_the_setting(self):
        self.running.stop()
        self.wizard = self.serve().login("Wizard")
        self.assertEqual(self.curl("/"), '{E_PERM, "Permission denied: policy.outbound is off"}')
        self.assertEqual(self.site.requests, [])
