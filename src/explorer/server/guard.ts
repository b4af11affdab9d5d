// Lets in only the user's own browser.
import { timingSafeEqual } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Failure } from '../answers.ts';

/** Any port will do, because a tunnel may have its own. Another name could be a foreign site's, pointed at this machine. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::(\d{1,5}))?$/;

const HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'Cache-Control': 'no-store',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** A person reads the refusal of a page, and the page reads that of its own request. */
export function refuse(context: Context, status: ContentfulStatusCode, error: string): Response {
  return context.req.path.startsWith('/api/')
    ? context.json({ error } satisfies Failure, status)
    : context.text(error, status);
}

export function guard(token: string): MiddlewareHandler {
  const wanted = Buffer.from(token);
  const isToken = (text = ''): boolean => {
    const given = Buffer.from(text);
    return given.length === wanted.length && timingSafeEqual(given, wanted);
  };
  return async (context, next) => {
    const { req } = context;
    for (const [name, value] of Object.entries(HEADERS)) context.header(name, value);
    const host = OWN_HOST.exec(req.header('host') ?? '');
    if (!host) return refuse(context, 403, 'The explorer answers only at 127.0.0.1 or localhost.');
    const origin = req.header('origin');
    if (origin !== undefined && origin !== `http://${host[0]}`)
      return refuse(context, 403, 'The explorer answers only its own page.');
    // Browsers keep one set of cookies for all ports.
    const cookie = `whistler-${host[1] ?? 80}`;
    if (isToken(req.query('token'))) setCookie(context, cookie, token, { httpOnly: true, sameSite: 'Strict' });
    else if (!isToken(getCookie(context, cookie)))
      return refuse(
        context,
        401,
        'Open the address that "whistler explore" printed, with its token. It is new at each start.',
      );
    await next();
  };
}
