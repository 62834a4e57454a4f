// URLs that an app hands to another device, which will fetch them in the app's place.

import { NamedError, type Handlers } from '../../protocol/calls.ts'
import type { RoutesServices } from '../../protocol/routes.ts'
import { VIEWER_POLICY, declaredHosts, hostOf, type Policy } from './hosts.ts'
import { parseUrl } from './urls.ts'

/** Parsers disagree on which host these name, and the other device's is not ours. */
const AMBIGUOUS = /^(?!https?:\/\/[^\s/\\@?#]+([/?#]|$))/i

function check(text: string, policy: Policy): void {
  const url = parseUrl(text)
  if (!url || AMBIGUOUS.test(text))
    throw new NamedError('TypeError', `${JSON.stringify(text.slice(0, 80))} is not a plain http(s) URL`)
  if (!policy.allowsHost(hostOf(url), Number(url.port) || (url.protocol === 'https:' ? 443 : 80)))
    throw new NamedError('SecurityError', `${url.host} is not among the app's hosts`)
}

export const routesServices: Handlers<RoutesServices> = {
  'routes.checkUrls'({ hosts, urls }) {
    const policy = hosts ? declaredHosts(hosts) : VIEWER_POLICY
    for (const url of urls) check(url, policy)
  },
}
