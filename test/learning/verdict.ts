/** True of a row whose webhook was missed, beside the fault itself. */
const STALE_FIELDS = ["plan_mismatch", "quantity_mismatch", "status_mismatch", "period_mismatch"];

const ADMISSION = /could not|cannot|no evidence|not (recognised|learnt|found)/i;

/** What an adopter would hold against the first report, in sentences. */
export function mistakesIn(trial) {
  const { shape, accounts, draft, scan, findings } = trial;
  const confirmed = findings.filter((finding) => finding.confirmed);

  const missed = accounts
    .filter(({ fault }) => fault)
    .filter((account) => !confirmed.some((finding) => isItsFault(finding, account, shape)))
    .map(({ id, kind, fault }) => `Missed: ${fault} on ${id} (${kind})`);

  const wrong = confirmed
    .filter((finding) => !isTrue(finding, trial))
    .map((finding) => `False: ${describeFinding(finding, trial)}`);

  const mistakes = [...missed, ...wrong];
  if (!shape.cannotBeLearnt && scan.status !== "complete") {
    mistakes.push(`The scan is ${scan.status}: ${JSON.stringify(scan)}`);
  }
  if (shape.cannotBeLearnt && draft.remarks && !ADMISSION.test(draft.remarks.join("\n"))) {
    mistakes.push("The draft's remarks do not say what could not be learnt.");
  }
  return mistakes;
}

const idsOf = (account, shape) => [account.id, ...(shape.alsoKnownAs?.(account) ?? [])].map(String);

const isItsFault = (finding, account, shape) =>
  finding.kind === account.fault && idsOf(account, shape).includes(finding.account);

/** A customer that nothing links is listed under its own id. */
const accountOf = (finding, { accounts, shape }) =>
  accounts.find((one) => [...idsOf(one, shape), one.stripe.customer].includes(finding.account));

function isTrue(finding, trial) {
  const account = accountOf(finding, trial);
  if (!account) return false;

  const { fault, alsoTrue = [] } = account;
  const kinds = fault ? [...STALE_FIELDS, ...alsoTrue] : alsoTrue;
  return isItsFault(finding, account, trial.shape) || kinds.includes(finding.kind);
}

function describeFinding(finding, trial) {
  const kind = accountOf(finding, trial)?.kind ?? "no such account";
  return `${finding.kind} on ${finding.account} (${kind})`;
}

export function describeTrial(trial) {
  const { draft, findings, rows, disguise } = trial;
  const lineOf = (finding) => `${describeFinding(finding, trial)}: ${finding.summary}`;

  const sections = {
    "inspector.yaml": [draft.text],
    Remarks: draft.remarks ?? [],
    "Confirmed findings": findings.filter(({ confirmed }) => confirmed).map(lineOf),
    "Unconfirmed findings": findings.filter(({ confirmed }) => !confirmed).map(lineOf),
    "Scrambled names": disguise.renames ? glossaryOf(rows, disguise) : [],
  };
  return Object.entries(sections)
    .filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => [`── ${title}`, ...lines].join("\n"))
    .join("\n\n");
}

function glossaryOf(rows, { name }) {
  const entry = (plain) => `${plain.split(".").map(name).join(".")}=${plain}`;

  return Object.entries(rows).map(([table, all]) => {
    const columns = new Set(all.flatMap(Object.keys));
    return `${entry(table)}: ${[...columns].map(entry).join(" ")}`;
  });
}
