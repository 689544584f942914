// Finds and ranks entries. lunr matches the words; an entry's own name outranks all else.
"use strict";

/** Returns a function from a query to the matching entries, best first. */
window.makeSearch = (entries) => {
  const wordsOf = (text) => text.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const fold = (word) => word.replaceAll("_", "").toLowerCase();
  const termsOf = (text) => wordsOf(text).map(fold).filter(Boolean);
  const humpsOf = (word) => word.split(/_|(?<=[a-z0-9])(?=[A-Z])/).filter(Boolean);
  const initialsOf = (word) => (/^([A-Z][a-z]+){3,}$/.test(word) ? fold(word.replace(/[a-z]/g, "")) : "");

  /** processWorkerExit is found as itself, as workerexit and as exit; ThreadPoolExecutor also as tpe. */
  const tokensOf = (text) => wordsOf(text).flatMap((word) => [
    ...humpsOf(word).map((_, start, humps) => fold(humps.slice(start).join(""))), initialsOf(word),
  ]).filter(Boolean);

  const builder = new lunr.Builder();
  builder.field("name", { boost: 10 });
  builder.field("context", { boost: 3 });
  builder.field("text");
  entries.forEach((entry, id) => builder.add({
    id,
    name: tokensOf(entry.text ? `${entry.name} ${entry.title}` : entry.name),
    context: tokensOf(entry.text ? entry.context : `${entry.context} ${entry.title.slice(entry.name.length)}`),
    text: tokensOf(entry.text),
  }));
  const index = builder.build();

  const lookUp = (terms, presence) => index.query((query) => {
    for (const term of terms) {
      query.term(term, { usePipeline: false, boost: 5 });
      query.term(term, { usePipeline: false, presence, wildcard: lunr.Query.wildcard.TRAILING });
    }
  });

  /** How well the query spells the entry's name, from 0 (not at all) to 5 (exactly). */
  function closeness(entry, query) {
    const terms = termsOf(query);
    const typed = terms.join("");
    const name = termsOf(entry.name).join("");
    if (entry.name === query && entry.kind !== "scenario") return 5;
    if (name === typed || initialsOf(entry.name) === typed) return 4;
    if (entry.text) return name.startsWith(typed) ? 1 : 0;
    // The member's name with its class's or its parameters', as in ThreadPoolExecutor.execute.
    const own = termsOf(query.split("(")[0]).at(-1);
    if (name === own) return 3;
    return name.startsWith(typed) || name.startsWith(own) ? 2 : tokensOf(entry.name).includes(typed) ? 1 : 0;
  }

  return (query) => {
    const terms = termsOf(query);
    if (!terms.length) return [];
    let hits = lookUp(terms, lunr.Query.presence.REQUIRED);
    if (!hits.length) hits = lookUp(terms.filter((term) => term.length > 2), lunr.Query.presence.OPTIONAL);
    return hits
      .filter((hit) => hit.score > 0)
      .map((hit) => ({ entry: entries[hit.ref], score: hit.score, closeness: closeness(entries[hit.ref], query) }))
      .sort((a, b) => b.closeness - a.closeness || (a.closeness && b.entry.weight - a.entry.weight)
        || b.score - a.score || a.entry.context.localeCompare(b.entry.context))
      .map((hit) => hit.entry);
  };
};
