// Where S3's keys come from. The SDK's own chain ends at the machine's metadata service whenever an earlier link
// fails, so one provider is chosen here, by the variables that the user has set.
import type { S3ClientConfig } from '#bundled/@aws-sdk/client-s3';
import { Unavailable } from '../core/errors.js';

type Provider = Extract<S3ClientConfig['credentials'], (...args: never) => unknown>;

export interface KeySource {
  /** The variable that chose it. */
  variable: string;
  provide: Provider;
}

/** With `auto`, which a user's settings may ask for, a client asks the metadata service where it is. */
export const DEFAULTS_MODE = 'legacy';

/** In the SDK's order of precedence. Nothing is read or asked until `provide` is called. */
export function keySourceOf(env: NodeJS.ProcessEnv): KeySource | undefined {
  const init = { clientConfig: { defaultsMode: DEFAULTS_MODE } } as const;
  const providers: Record<string, () => Promise<Provider>> = {
    AWS_PROFILE: async () =>
      (await import('#bundled/@aws-sdk/credential-provider-ini')).fromIni({ ...init, profile: env.AWS_PROFILE }),
    AWS_ACCESS_KEY_ID: () => Promise.resolve(fromVariables),
    AWS_WEB_IDENTITY_TOKEN_FILE: async () =>
      (await import('#bundled/@aws-sdk/credential-provider-web-identity')).fromTokenFile(init),
    AWS_CONTAINER_CREDENTIALS_RELATIVE_URI: fromContainer,
    AWS_CONTAINER_CREDENTIALS_FULL_URI: fromContainer,
  };

  function fromVariables() {
    const { AWS_ACCESS_KEY_ID: accessKeyId = '', AWS_SECRET_ACCESS_KEY: secretAccessKey, AWS_SESSION_TOKEN } = env;
    if (secretAccessKey)
      return Promise.resolve({ accessKeyId, secretAccessKey, sessionToken: AWS_SESSION_TOKEN || undefined });
    throw new Unavailable(
      'AWS_ACCESS_KEY_ID is set, and AWS_SECRET_ACCESS_KEY is not.',
      'Set both, or neither for a public bucket.',
    );
  }

  const variable = Object.keys(providers).find((name) => env[name]);
  if (variable === undefined) return undefined;
  const provide: Provider = async (...args) => {
    try {
      return await (
        await providers[variable]()
      )(...args);
    } catch (error) {
      if (error instanceof Unavailable) throw error;
      // The provider's own message may repeat what a credential process printed.
      throw new Unavailable(
        `${variable}${variable === 'AWS_PROFILE' ? `, "${env.AWS_PROFILE}",` : ''} gives no keys.`,
        'Check its spelling and that you are logged in, or unset it for a public bucket.',
      );
    }
  };
  return { variable, provide };
}

async function fromContainer(): Promise<Provider> {
  return (await import('#bundled/@aws-sdk/credential-provider-http')).fromHttp({});
}
