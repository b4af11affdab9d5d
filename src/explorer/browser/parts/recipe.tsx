import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Failure, Recipe } from '../../answers.ts';
import type { FilePanel, Panel, Question } from '../../requests.ts';
import { answerOf, corpus, post } from '../state/server.ts';

function Snippet({ name, text }: { name: string; text: string }): VNode {
  const [copied, setCopied] = useState<string>();
  const copy = (): unknown =>
    navigator.clipboard.writeText(text).then(
      () => setCopied(text),
      () => {},
    );
  return (
    <figure class="snippet">
      <figcaption>
        {name}
        <span class="downloads">
          <button type="button" aria-label={`Copy the ${name.toLowerCase()}`} onClick={copy}>
            {copied === text ? 'Copied' : 'Copy'}
          </button>
        </span>
      </figcaption>
      <pre>{text}</pre>
    </figure>
  );
}

/** The command and the library call that give the answer to a question. */
export function RecipeOf({ question }: { question: Question<Panel | FilePanel> }): VNode {
  const key = JSON.stringify(question);
  const [known, setKnown] = useState<{ key: string; recipe: Recipe | Failure }>();
  useEffect(() => {
    const controller = new AbortController();
    void post('recipe', question, controller.signal)
      .then(answerOf<Recipe>)
      .then((recipe) => controller.signal.aborted || setKnown({ key, recipe }));
    return () => controller.abort();
  }, [key]);
  if (known?.key !== key) return <div class="recipe" aria-busy="true" />;
  const { recipe } = known;
  if ('error' in recipe) return <p class="failure">{recipe.error}</p>;
  return (
    <div class="recipe">
      <Snippet name="Command" text={recipe.command} />
      <Snippet name="Library call" text={recipe.code} />
      {corpus().isPseudonymised && (
        <p class="note">
          Put your key file in place of KEYFILE
          {recipe.command.includes('WITHHELD') && ', and what you selected by in place of WITHHELD'}.
        </p>
      )}
    </div>
  );
}
