-- The importer fills `words` from a comment's body and a post's title (src/text/search-words.ts).
ALTER TABLE "comments" ADD COLUMN "words" tsvector;
ALTER TABLE "submissions" ADD COLUMN "words" tsvector;

-- A long pending list (in kB) lets an import merge each word's entries in bulk.
CREATE INDEX "comments_words_idx" ON "comments" USING GIN ("words") WITH (gin_pending_list_limit = 32768);
CREATE INDEX "submissions_words_idx" ON "submissions" USING GIN ("words") WITH (gin_pending_list_limit = 8192);

-- One comment in 16, from which the trends of the commonest words are estimated.
CREATE INDEX "comments_sampled_words_idx" ON "comments" USING GIN ("words") WHERE hashint8("seq") & 15 = 0;

-- A common word's first page is found by walking these in order.
CREATE INDEX "comments_created_at_seq_idx" ON "comments"("created_at", "seq");
CREATE INDEX "comments_score_seq_idx" ON "comments"("score", "seq");
CREATE INDEX "submissions_created_at_seq_idx" ON "submissions"("created_at", "seq");
CREATE INDEX "submissions_score_seq_idx" ON "submissions"("score", "seq");

CREATE INDEX "comments_author_id_idx" ON "comments"("author_id");
CREATE INDEX "submissions_author_id_idx" ON "submissions"("author_id");
