import type { IncomingMessage } from "node:http";
import { BlockList, isIP } from "node:net";

const familyOf = (address: string): "ipv4" | "ipv6" => (isIP(address) === 6 ? "ipv6" : "ipv4");

/** Without the port that some proxies add, or the prefix of IPv4 on an IPv6 socket. */
function bare(address: string): string {
  if (!address.includes(":") && !address.includes("[")) return address.trim();

  return address
    .trim()
    .replace(/^\[(.+)\](:\d+)?$/, "$1")
    .replace(/^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(:\d+)?$/i, "$1");
}

/**
 * Finds who sent a request. `X-Forwarded-For` is read from its end, and only for as long as each
 * hop is a trusted proxy, because whatever comes before that is the visitor's own claim.
 */
export function clientAddressReader(
  trustedProxies: readonly string[],
): (request: Pick<IncomingMessage, "socket" | "headers">) => string | null {
  const trusted = new BlockList();
  for (const proxy of trustedProxies) {
    const [address = "", prefix] = proxy.split("/");
    if (prefix) trusted.addSubnet(address, Number(prefix), familyOf(address));
    else trusted.addAddress(address, familyOf(address));
  }

  return ({ socket, headers }) => {
    if (!socket.remoteAddress) return null;

    let address = bare(socket.remoteAddress);
    if (trustedProxies.length === 0) return address;

    const hops = String(headers["x-forwarded-for"] ?? "").split(",");
    for (const hop of hops.reverse().map(bare)) {
      if (!isIP(hop) || !trusted.check(address, familyOf(address))) break;
      address = hop;
    }
    return address;
  };
}
