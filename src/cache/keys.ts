import type { FastifyRequest } from 'fastify'

/** Gives what tells a request's reply from all others. */
export function createKeys(): (request: FastifyRequest) => string {
  /** For each `variesBy`, what it gave for the first guest: nearly always the site's one host. */
  const usual = new Map<unknown, string>()

  return (request) => {
    const { caller, url } = request
    const { variesBy, isPosterns } = request.routeOptions.config
    const variant = variesBy?.(request) ?? ''
    // A program's own routes may share a URL, and be told apart by their variants alone.
    if (caller.role === 'guest' && isPosterns && url.startsWith('/')) {
      if (!usual.has(variesBy)) usual.set(variesBy, variant)
      // No other key begins so, and this one need not be put together before it is looked up.
      if (variant === usual.get(variesBy)) return url
    }
    // With the role, as a reply may be begun after a change of role by a request that came before it.
    const who = caller.role === 'user' ? caller.userId + (caller.accountRole ?? '') : caller.role
    return `${who} ${variant} ${url}`
  }
}
