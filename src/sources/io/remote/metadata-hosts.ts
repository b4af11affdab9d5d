// A cloud's metadata service gives out the machine's credentials, so no address, endpoint or redirect may lead to one.
import { type LookupAddress, lookup } from 'node:dns';
import { BlockList, isIP, type LookupFunction } from 'node:net';

const SERVICES = new BlockList();
SERVICES.addSubnet('169.254.0.0', 16);
SERVICES.addAddress('100.100.100.200');
SERVICES.addSubnet('fd00:ec2::', 64, 'ipv6');
SERVICES.addAddress('fd20:ce::254', 'ipv6');

export function isMetadataHost(host: string): boolean {
  const bare = host.replace(/^\[|\]$|\.$/g, '');
  const family = isIP(bare);
  return family === 0 ? bare === 'metadata.google.internal' : SERVICES.check(bare, family === 4 ? 'ipv4' : 'ipv6');
}

/** Resolves names as usual, but fails with `refusal` for one that stands for such a service. */
export function lookupWithout(refusal: () => Error): LookupFunction {
  return (host, options, done) =>
    lookup(host, options, (error, found: string | LookupAddress[], family?: number) => {
      const addresses = typeof found === 'string' ? [found] : (found ?? []).map(({ address }) => address);
      done(addresses.some(isMetadataHost) ? refusal() : error, found, family);
    });
}
