// Finds the credentials, the region and the endpoint where AWS's own tools look, but never on the network.
import { exec } from 'node:child_process';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { throwIfAborted, WhistlerError } from '../../../common/errors.ts';
import { readSections, type Section } from './aws-profiles.ts';
import type { AwsCredentials } from './request.ts';

export interface AwsSettings {
  readonly region: string;
  readonly credentials?: AwsCredentials;
  readonly endpoint?: URL;
  /** `path` or `virtual`, which says where the bucket's name goes. */
  readonly addressingStyle?: string;
  readonly caBundle?: string;
}

type Variables = NodeJS.ProcessEnv;

const SIGN_IN_SETTINGS = ['role_arn', 'sso_session', 'sso_start_url', 'login_session'];

const badSetting = (message: string): WhistlerError => new WhistlerError('INVALID_OPTION', message);

function keysFrom(source: string, id?: string, secret?: string, token?: string): AwsCredentials | undefined {
  if (!id && !secret) return undefined;
  if (!id || !secret) throw badSetting(`Only one of the access key's id and its secret is in ${source}. Give both.`);
  return { accessKeyId: id.trim(), secretAccessKey: secret.trim(), sessionToken: token?.trim() || undefined };
}

/** What the program prints is secret, so no error repeats it. */
async function keysFromProgram(command: string, profile: string, signal: AbortSignal): Promise<AwsCredentials> {
  try {
    const printed = JSON.parse((await promisify(exec)(command, { signal, windowsHide: true })).stdout);
    const keys = keysFrom(profile, printed.AccessKeyId, printed.SecretAccessKey, printed.SessionToken);
    if (keys) return keys;
  } catch {
    throwIfAborted(signal);
  }
  throw badSetting(`The credential_process of ${profile} gave no credentials. Run it by itself to see why.`);
}

async function credentialsOf(
  env: Variables,
  name: string,
  profile: Section,
  signal: AbortSignal,
): Promise<AwsCredentials | undefined> {
  if (/^(?:yes|true|on|1)$/i.test(env.AWS_NO_SIGN_REQUEST ?? '')) return undefined;
  const given = keysFrom('the AWS variables', env.AWS_ACCESS_KEY_ID, env.AWS_SECRET_ACCESS_KEY, env.AWS_SESSION_TOKEN);
  if (given) return given;
  const source = `the AWS profile ${name}`;
  if (SIGN_IN_SETTINGS.some((key) => profile.has(key))) {
    const command = `eval "$(aws configure export-credentials --profile ${name} --format env)"`;
    throw badSetting(
      `The AWS profile ${name} needs a sign-in or a role. Put its credentials in variables first: ${command}`,
    );
  }
  const saved = ['access_key_id', 'secret_access_key', 'session_token'].map((key) => profile.get(`aws_${key}`));
  const program = profile.get('credential_process');
  return keysFrom(source, ...saved) ?? (program ? keysFromProgram(program, source, signal) : undefined);
}

function checkEndpoint(endpoint: string): URL {
  if (/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint)) return new URL(endpoint);
  throw badSetting('The S3 endpoint (AWS_ENDPOINT_URL or endpoint_url) must be an address such as https://host:9000.');
}

export async function awsSettings(env: Variables, signal: AbortSignal): Promise<AwsSettings> {
  const expanded = (path: string): string => resolve(path.replace(/^~(?=[/\\])/, () => homedir()));
  const [config, keys] = await Promise.all([
    readSections(expanded(env.AWS_CONFIG_FILE || join('~', '.aws', 'config'))),
    readSections(expanded(env.AWS_SHARED_CREDENTIALS_FILE || join('~', '.aws', 'credentials'))),
  ]);
  const name = env.AWS_PROFILE || env.AWS_DEFAULT_PROFILE || 'default';
  const sections = [name === 'default' ? config.get(name) : undefined, config.get(`profile ${name}`), keys.get(name)];
  if (name !== 'default' && !sections.some(Boolean)) {
    throw badSetting(
      `The AWS profile ${name} is in neither the config file nor the credentials file. Check AWS_PROFILE.`,
    );
  }
  const profile: Section = new Map(sections.flatMap((section) => [...(section ?? [])]));
  const endpoint =
    env.AWS_ENDPOINT_URL_S3 ||
    env.AWS_ENDPOINT_URL ||
    config.get(`services ${profile.get('services')}`)?.get('s3.endpoint_url') ||
    profile.get('endpoint_url') ||
    profile.get('s3.endpoint_url');
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || profile.get('region') || 'us-east-1';
  if (!/^[\w-]+$/.test(region))
    throw badSetting('The AWS region (AWS_REGION or region) must be a name such as eu-west-1.');
  const caBundle = env.AWS_CA_BUNDLE || profile.get('ca_bundle');
  return {
    region,
    endpoint: endpoint ? checkEndpoint(endpoint) : undefined,
    addressingStyle: profile.get('s3.addressing_style'),
    caBundle: caBundle ? expanded(caBundle) : undefined,
    credentials: await credentialsOf(env, name, profile, signal),
  };
}
