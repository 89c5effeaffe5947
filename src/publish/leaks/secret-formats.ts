export interface Secret {
  /** The words that follow "looks like" in the warning. */
  name: string;
  /** The whole secret, with its prefix. */
  whole: string;
  /** The random part of the secret. */
  value: string;
  /** The start of the secret: enough to find it, but too little to use. */
  hint: string;
  index: number;
}

/** Each pattern's one group is the random part. */
const FORMATS: [name: string, pattern: RegExp][] = [
  ["a private key", /-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----[^]{0,200}?([A-Za-z\d+/]{40,})/],
  ["a private key", /PuTTY-User-Key-File-\d[^]{0,2000}?Private-Lines: \d+\s+([A-Za-z\d+/]{40,})/],
  ["a private key", /AGE-SECRET-KEY-1([A-Z\d]{58})/],
  // A signed download address names its key in public, by design.
  ["an AWS access key", /(?<!Credential=|AWSAccessKeyId=)(?:AKIA|ASIA)([A-Z\d]{16})(?![A-Za-z\d])/],
  [
    "an AWS secret key",
    /(?:aws_secret_access_key|AWS_SECRET_ACCESS_KEY|[sS]ecretAccessKey)["' :=]{1,6}([A-Za-z\d+/]{40})/,
  ],
  ["an Azure storage key", /AccountKey=([A-Za-z\d+/]{86})==/],
  ["a GitHub token", /(?:gh[pousr]_(?=[A-Za-z\d]{36})|github_pat_)(\w{36,})/],
  ["a GitLab token", /glpat-([\w-]{20,})/],
  ["a Google API key", /AIza([\w-]{35})(?![\w-])/],
  ["a Google client secret", /GOCSPX-([\w-]{28})/],
  ["an Anthropic API key", /sk-ant-([\w-]{32,})/],
  ["an API key", /sk-(?:(?:proj|svcacct|admin|or-v1)-|(?=[A-Za-z\d]{32}))([\w-]{32,})/],
  ["a Stripe key", /(?:[sr]k_live|whsec)_([A-Za-z\d]{20,})/],
  ["a Slack token", /(?:xox[abeprs]|xapp)-(\d[A-Za-z\d-]{20,})/],
  ["a Slack webhook", /hooks\.slack\.com\/services\/T\w+\/B\w+\/(\w{20,})/],
  ["a Discord webhook", /discord(?:app)?\.com\/api\/webhooks\/\d+\/([\w-]{60,})/],
  ["a Telegram bot token", /(?:bot)?\d{8,10}:AA([\w-]{33})(?![\w-])/],
  ["an npm token", /npm_([A-Za-z\d]{36})/],
  ["a PyPI token", /pypi-AgE([\w-]{50,})/],
  ["a Hugging Face token", /hf_([A-Za-z\d]{34,})/],
  ["a SendGrid key", /SG\.[\w-]{22}\.([\w-]{43})/],
  ["a DigitalOcean token", /do[opr]_v1_([a-f\d]{64})/],
  ["a Notion token", /(?:ntn|secret)_([A-Za-z\d]{43,46})(?![A-Za-z\d])/],
  // In a URL, a JWT is nearly always the short-lived signature of a picture.
  ["a sign-in token (JWT)", /(?<![?&;]\w{1,20}=|[/\w-])eyJ[\w-]{10,4000}\.eyJ[\w-]{10,8000}\.([\w-]{20,})/],
  [
    "a password in an address",
    /(?:https?|s?ftp|postgres(?:ql)?|mysql|mongodb(?:\+srv)?|rediss?|amqps?):\/\/[\w.%-]{0,60}:([\w%!*+.~^-]{8,200})@[\w-]/,
  ],
];
const PATTERNS = FORMATS.map(([name, { source }]) => ({ name, pattern: new RegExp(source, "g") }));
const PLACEHOLDER = /example|your|password|placeholder|redacted|x{6}|\*{3}/i;
const HINT_LENGTH = 4;

/** Finds only formats with a known prefix. Guessing by randomness would flag every hash and video address. */
export function findSecrets(text: string): Secret[] {
  const secrets: Secret[] = [];
  for (const { name, pattern } of PATTERNS) {
    pattern.lastIndex = 0;
    for (let match; (match = pattern.exec(text));) {
      const { 0: whole, 1: value = "", index } = match;
      const isInsideWord = /^\w/.test(whole) && /[A-Za-z\d]/.test(text[index - 1] ?? "");
      if (isInsideWord || PLACEHOLDER.test(value) || new Set(value).size < 6) continue;
      secrets.push({ name, whole, value, hint: whole.slice(0, whole.startsWith("-") ? 10 : HINT_LENGTH), index });
    }
  }
  return secrets;
}
