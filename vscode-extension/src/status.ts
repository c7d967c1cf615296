/** The notification `skillset-ls/status`, and its wording. */

export const STATUS_NOTIFICATION = "skillset-ls/status";

export interface Status {
  uri: string;
  version: number;
  state: "checking" | "verified" | "qualified" | "problems" | "incomplete" | "outOfDate";
  /** The number of states as decimal digits, since it can exceed every number type. */
  states: string | null;
  problems: number;
  /** How many of the problems are errors. An older server does not say. */
  errors?: number;
  /** Why the verdict is `qualified`, or what is known already while the check goes on. */
  detail?: string | null;
  /** The choice of the user's on which the verdict rests, such as a semantics. */
  basis?: string | null;
  configurationError?: string | null;
}

export interface StatusLabel {
  text: string;
  tooltip: string;
  command?: string;
  isAlarming?: boolean;
}

const CHECK_NOW = "skillset-ls.checkNow";
const SHOW_PROBLEMS = "workbench.actions.view.problems";

/** A status speaks only of the version of the document that it names. */
export function labelOf(status: Status | undefined, version: number): StatusLabel {
  const current = status?.version === version ? status : undefined;
  const count = current?.problems ?? 0;
  const problems = `${count} ${count === 1 ? "problem" : "problems"}`;
  const withProblems = (text: string) => (count ? `${text} · ${problems}` : text);
  const withBasis = (text: string) => (current?.basis ? `${text} · ${current.basis}` : text);
  if (current?.configurationError && current.state !== "checking") {
    const text = withProblems("$(warning) Configuration error");
    return { text, tooltip: current.configurationError, command: SHOW_PROBLEMS, isAlarming: true };
  }
  switch (current?.state) {
    case "checking":
      return {
        text: `$(sync~spin) ${current.detail ?? "Checking…"}`,
        tooltip: "Click to cancel the check.",
        command: "skillset-ls.cancelCheck",
      };
    case "qualified":
      return { text: `$(warning) ${current.detail ?? "Not verified"}`, tooltip: "Click to list the notes.", command: SHOW_PROBLEMS };
    case "verified":
      return {
        text: withBasis(current.states === null ? "$(pass) Verified" : `$(pass) Verified · ${stateCount(current.states)}`),
        tooltip: "The check is complete, with no error or warning to show. Click to check again.",
        command: CHECK_NOW,
      };
    case "problems": {
      const icon = current.errors === 0 ? "$(warning)" : "$(error)";
      return { text: withBasis(`${icon} ${problems}`), tooltip: "Click to list the problems.", command: SHOW_PROBLEMS };
    }
    case "incomplete":
      return {
        text: withProblems("$(warning) Incomplete"),
        tooltip: "The check ended before it had every answer, so problems may be missing. Click to see why.",
        command: SHOW_PROBLEMS,
        isAlarming: true,
      };
    default:
      return {
        text: withProblems("$(history) Out of date"),
        tooltip: "This text has not had its full check. Click to check it now.",
        command: CHECK_NOW,
      };
  }
}

function stateCount(digits: string): string {
  if (digits.length <= 9) return `${Number(digits).toLocaleString("en-US")} ${digits === "1" ? "state" : "states"}`;
  const [mantissa, carry] = Number(`${digits[0]}.${digits.slice(1, 9)}`).toExponential(1).split("e");
  const exponent = String(digits.length - 1 + Number(carry));
  return `${mantissa}×10${exponent.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)))} states`;
}
