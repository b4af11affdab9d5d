// What it takes to ask a server for one object, as plain data that can travel to a worker.

export interface AwsCredentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}

export interface Patience {
  /** How often a request is repeated while it brings no new bytes. */
  readonly retries: number;
  /** How long a server may stay silent. */
  readonly timeoutSeconds: number;
}

export interface RemoteRequest {
  /** The scheme, host and port. */
  readonly origin: string;
  /** The path and the query, as they are sent. A URL would resolve the dots that an S3 key may hold. */
  readonly target: string;
  /** The `Authorization` header for a user name and a password. */
  readonly authorization?: string;
  /** Set for S3. Without credentials, access is anonymous. */
  readonly s3?: { readonly region: string; readonly credentials?: AwsCredentials; readonly caBundle?: string };
  readonly patience: Patience;
}

/** A request, with the name that stands for it in messages and the signal that cancels it. */
export interface Call {
  readonly name: string;
  readonly request: RemoteRequest;
  readonly signal: AbortSignal;
}
