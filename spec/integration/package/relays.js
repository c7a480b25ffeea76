// Servers on loopback that stand in front of a mock server's port.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { pipeline } from "node:stream";
import tls from "node:tls";

function relay(client, port) {
  pipeline(client, net.connect(port, "127.0.0.1"), client, () => undefined);
}

export function tlsTerminator(port, { key, cert }) {
  const options = { key: readFileSync(key), cert: readFileSync(cert), ALPNProtocols: ["h2"] };
  return tls.createServer(options, (client) => relay(client, port));
}

/** An HTTP proxy that records each CONNECT target, and tunnels to `port` whatever the target is. */
export function httpProxy(port, targets) {
  return http.createServer().on("connect", ({ url }, client) => {
    targets.push(url);
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    relay(client, port);
  });
}

/** Listens on a free port for as long as `work` runs. */
export async function listening(server, work) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await work(server.address().port);
  } finally {
    server.close();
  }
}
