-- Ids and keys compare as bytes, which is far cheaper than a server's default language collation.

-- CreateEnum
CREATE TYPE "erasure_kind" AS ENUM ('author', 'subreddit', 'comment', 'submission', 'thread');

-- CreateTable
CREATE TABLE "subreddits" (
    "id" SERIAL NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT NOT NULL,
    "reddit_id" TEXT,

    CONSTRAINT "subreddits_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "authors" (
    "id" SERIAL NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "authors_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "flairs" (
    "id" SERIAL NOT NULL,
    "text" TEXT COLLATE "C" NOT NULL,
    "state" TEXT,

    CONSTRAINT "flairs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "submissions" (
    "id" TEXT COLLATE "C" NOT NULL,
    "seq" BIGSERIAL NOT NULL,
    "subreddit_id" INTEGER,
    "author_id" INTEGER,
    "placeholder" BOOLEAN NOT NULL DEFAULT false,
    "time_inferred" BOOLEAN NOT NULL DEFAULT false,
    "title" TEXT,
    "body" TEXT,
    "url" TEXT,
    "domain" TEXT,
    "created_at" TIMESTAMPTZ(3),
    "score" INTEGER,
    "score_settled" BOOLEAN NOT NULL DEFAULT true,
    "retrieved_at" TIMESTAMPTZ(3),

    CONSTRAINT "submissions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "comments" (
    "id" TEXT COLLATE "C" NOT NULL,
    "seq" BIGSERIAL NOT NULL,
    "submission_id" TEXT COLLATE "C" NOT NULL,
    "parent_id" TEXT COLLATE "C",
    "author_id" INTEGER,
    "flair_id" INTEGER,
    "created_at" TIMESTAMPTZ(3),
    "body" TEXT,
    "score" INTEGER,
    "score_settled" BOOLEAN NOT NULL DEFAULT true,
    "retrieved_at" TIMESTAMPTZ(3),
    "edited" BOOLEAN,
    "edited_at" TIMESTAMPTZ(3),
    "vader" REAL,
    "sarcastic" BOOLEAN NOT NULL DEFAULT false,
    "opens_with_quote" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "comments_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "activity" (
    "author_id" INTEGER NOT NULL,
    "subreddit_id" INTEGER NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "activity_pkey" PRIMARY KEY ("author_id","subreddit_id")
);

-- CreateTable
CREATE TABLE "corpus_revision" (
    "id" INTEGER NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "comments_rewritten" INTEGER NOT NULL DEFAULT 0,
    "submissions_rewritten" INTEGER NOT NULL DEFAULT 0,
    "erased" INTEGER NOT NULL DEFAULT 0,
    "comment_seq" BIGINT NOT NULL DEFAULT 0,
    "submission_seq" BIGINT NOT NULL DEFAULT 0,

    CONSTRAINT "corpus_revision_pkey" PRIMARY KEY ("id")
);

INSERT INTO "corpus_revision" ("id") VALUES (1);

-- CreateTable
CREATE TABLE "erasures" (
    "key" TEXT COLLATE "C" NOT NULL,
    "kind" "erasure_kind" NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "erasures_pkey" PRIMARY KEY ("key","kind")
);

-- CreateTable
CREATE TABLE "imports" (
    "id" UUID NOT NULL,
    "source" TEXT NOT NULL,
    "read" BIGINT NOT NULL DEFAULT 0,
    "imported" BIGINT NOT NULL DEFAULT 0,
    "duplicates" BIGINT NOT NULL DEFAULT 0,
    "updated" BIGINT NOT NULL DEFAULT 0,
    "rejected" BIGINT NOT NULL DEFAULT 0,
    "skipped" BIGINT NOT NULL DEFAULT 0,
    "cursor" JSON,
    "warnings" TEXT[],
    "error" TEXT,
    "started_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finished_at" TIMESTAMPTZ(3),

    CONSTRAINT "imports_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "rejections" (
    "import_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "line" BIGINT NOT NULL,
    "reason" TEXT NOT NULL,
    "excerpt" TEXT NOT NULL,

    CONSTRAINT "rejections_pkey" PRIMARY KEY ("import_id","position")
);

-- CreateIndex
CREATE UNIQUE INDEX "subreddits_key_key" ON "subreddits"("key");

-- CreateIndex
CREATE UNIQUE INDEX "authors_key_key" ON "authors"("key");

-- CreateIndex
CREATE UNIQUE INDEX "flairs_text_key" ON "flairs"("text");

-- CreateIndex
CREATE UNIQUE INDEX "submissions_seq_key" ON "submissions"("seq");

-- CreateIndex
CREATE INDEX "submissions_subreddit_id_created_at_idx" ON "submissions"("subreddit_id", "created_at");

-- CreateIndex
CREATE UNIQUE INDEX "comments_seq_key" ON "comments"("seq");

-- CreateIndex
CREATE INDEX "comments_submission_id_idx" ON "comments"("submission_id");

-- AddForeignKey
ALTER TABLE "submissions" ADD CONSTRAINT "submissions_subreddit_id_fkey" FOREIGN KEY ("subreddit_id") REFERENCES "subreddits"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "submissions" ADD CONSTRAINT "submissions_author_id_fkey" FOREIGN KEY ("author_id") REFERENCES "authors"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "comments" ADD CONSTRAINT "comments_submission_id_fkey" FOREIGN KEY ("submission_id") REFERENCES "submissions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "comments" ADD CONSTRAINT "comments_author_id_fkey" FOREIGN KEY ("author_id") REFERENCES "authors"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "comments" ADD CONSTRAINT "comments_flair_id_fkey" FOREIGN KEY ("flair_id") REFERENCES "flairs"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "rejections" ADD CONSTRAINT "rejections_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "imports"("id") ON DELETE CASCADE ON UPDATE CASCADE;
