import type { AwsSettings } from './aws-settings.ts';
import { Refusal } from './failures.ts';
import type { Patience, RemoteRequest } from './request.ts';

/** A signature covers the escaped form, in which S3 leaves only letters, digits and `-._~` as they are. */
const escaped = (text: string): string =>
  encodeURIComponent(Buffer.from(text).toString()).replace(
    /[!'()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** A dot in a bucket's name would not match the server's certificate, so such a name goes in the path. */
const FITS_HOST = /^[a-z\d][a-z\d-]{1,61}[a-z\d]$/;

/** Makes the requests for one bucket. */
export class Bucket {
  readonly #name: string;
  readonly #settings: AwsSettings;
  readonly #patience: Patience;
  #region: string;

  constructor(name: string, settings: AwsSettings, patience: Patience) {
    this.#name = name;
    this.#settings = settings;
    this.#patience = patience;
    this.#region = settings.region;
  }

  request(key: string, query: Readonly<Record<string, string | undefined>> = {}): RemoteRequest {
    const { endpoint, addressingStyle, credentials, caBundle } = this.#settings;
    const region = this.#region;
    const base = endpoint ?? new URL(`https://s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`);
    const isInHost =
      FITS_HOST.test(this.#name) && (endpoint ? addressingStyle === 'virtual' : addressingStyle !== 'path');
    const parts = [...(isInHost ? [] : [this.#name]), ...(key === '' && !isInHost ? [] : key.split('/'))];
    const pairs = Object.entries(query).flatMap(([name, value]) => (value ? `${name}=${escaped(value)}` : []));
    return {
      origin: `${base.protocol}//${isInHost ? `${this.#name}.` : ''}${base.host}`,
      target: `${base.pathname.replace(/\/$/, '')}/${parts.map(escaped).join('/')}${pairs.length > 0 ? '?' : ''}${pairs.join('&')}`,
      s3: { region, credentials, caBundle },
      patience: this.#patience,
    };
  }

  /** S3 refuses a request for the wrong region and names the right one, so nobody has to know it beforehand. */
  async inOwnRegion<Value>(work: () => Promise<Value>): Promise<Value> {
    const tried = this.#region;
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Refusal) || !error.region || error.region === tried) throw error;
      this.#region = error.region;
      return work();
    }
  }
}
