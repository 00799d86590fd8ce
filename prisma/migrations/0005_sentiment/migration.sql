-- CreateTable
CREATE TABLE "labels" (
    "comment_id" TEXT COLLATE "C" NOT NULL,
    "target" TEXT NOT NULL,
    "value" SMALLINT NOT NULL CHECK ("value" IN (1, 0, -1, -99)),
    "corrected" BOOLEAN NOT NULL DEFAULT false,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "labels_pkey" PRIMARY KEY ("comment_id","target")
);

-- CreateTable
CREATE TABLE "text_labels" (
    "id" TEXT COLLATE "C" NOT NULL,
    "target" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "value" SMALLINT NOT NULL CHECK ("value" IN (1, 0, -1, -99)),
    "corrected" BOOLEAN NOT NULL DEFAULT false,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "text_labels_pkey" PRIMARY KEY ("id","target")
);

-- CreateTable
CREATE TABLE "flair_mappings" (
    "flair" TEXT NOT NULL,
    "state" TEXT,

    CONSTRAINT "flair_mappings_pkey" PRIMARY KEY ("flair")
);

-- CreateTable
CREATE TABLE "sentiment_predictions" (
    "version_id" INTEGER NOT NULL,
    "body_hash" INTEGER NOT NULL,
    "comment_seq" BIGINT NOT NULL,
    "positive" REAL NOT NULL,
    "negative" REAL NOT NULL,
    "is_positive" BOOLEAN NOT NULL,
    "is_negative" BOOLEAN NOT NULL,

    CONSTRAINT "sentiment_predictions_pkey" PRIMARY KEY ("version_id","comment_seq")
);

-- CreateTable
CREATE TABLE "reported_versions" (
    "target" TEXT NOT NULL,
    "version_id" INTEGER NOT NULL,

    CONSTRAINT "reported_versions_pkey" PRIMARY KEY ("target")
);

-- CreateTable
CREATE TABLE "block_changes" (
    "id" BIGSERIAL NOT NULL,
    "block" INTEGER NOT NULL,
    "changes" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "block_changes_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "tallied_blocks" (
    "version_id" INTEGER NOT NULL,
    "block" INTEGER NOT NULL,
    "revision" INTEGER NOT NULL,
    "earliest" TIMESTAMPTZ(3),
    "latest" TIMESTAMPTZ(3),

    CONSTRAINT "tallied_blocks_pkey" PRIMARY KEY ("version_id","block")
);

-- CreateTable
CREATE TABLE "sentiment_tallies" (
    "version_id" INTEGER NOT NULL,
    "block" INTEGER NOT NULL,
    "key" BIGINT,
    "subreddit_id" INTEGER,
    "day" DATE,
    "comments" INTEGER NOT NULL,
    "scored" INTEGER NOT NULL,
    "positive" INTEGER NOT NULL,
    "negative" INTEGER NOT NULL,
    "mixed" INTEGER NOT NULL,
    "dimension" SMALLINT NOT NULL,
    "sarcastic" BOOLEAN NOT NULL,
    "opens_with_quote" BOOLEAN NOT NULL
);

-- CreateIndex
CREATE INDEX "sentiment_tallies_version_id_dimension_block_idx" ON "sentiment_tallies"("version_id", "dimension", "block");

-- Every change that can move a sentiment aggregate is noted against the blocks that it touches.
-- 32768 is BLOCK_ROWS in src/store/sentiment/blocks.ts.
CREATE FUNCTION "note_changed_comments"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO "block_changes" ("block") SELECT DISTINCT "seq" / 32768 FROM "changed";
    RETURN NULL;
END $$;

CREATE TRIGGER "note_inserts" AFTER INSERT ON "comments" REFERENCING NEW TABLE AS "changed"
    FOR EACH STATEMENT EXECUTE FUNCTION "note_changed_comments"();
-- It must also fire while the importer has foreign-key checks off.
ALTER TABLE "comments" ENABLE ALWAYS TRIGGER "note_inserts";
CREATE TRIGGER "note_updates" AFTER UPDATE ON "comments" REFERENCING NEW TABLE AS "changed"
    FOR EACH STATEMENT EXECUTE FUNCTION "note_changed_comments"();
CREATE TRIGGER "note_deletes" AFTER DELETE ON "comments" REFERENCING OLD TABLE AS "changed"
    FOR EACH STATEMENT EXECUTE FUNCTION "note_changed_comments"();

CREATE FUNCTION "note_changed_submissions"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    -- EXECUTE plans afresh: a plan kept from a statement of one row would be quadratic on a large one.
    EXECUTE 'INSERT INTO "block_changes" ("block")
        SELECT DISTINCT "seq" / 32768 FROM "comments" WHERE "submission_id" = ANY ($1)'
    USING ARRAY(
        SELECT "id" FROM (
            SELECT "id", "subreddit_id", "score" FROM "after"
            EXCEPT SELECT "id", "subreddit_id", "score" FROM "before"
        ) AS "changed"
    );
    RETURN NULL;
END $$;

CREATE TRIGGER "note_updates" AFTER UPDATE ON "submissions" REFERENCING OLD TABLE AS "before" NEW TABLE AS "after"
    FOR EACH STATEMENT EXECUTE FUNCTION "note_changed_submissions"();
