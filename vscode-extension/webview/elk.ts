import ELK from "elkjs/lib/elk.bundled.js";

/** Give it only numbers for ids, so that no name can clash with another. */
export const elk = new ELK();
