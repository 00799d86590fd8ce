import { NotFoundError } from '../../errors.js';
import { readComments, type StoredComment } from '../../store/browse/read-comments.js';
import { readPosts, type StoredPost } from '../../store/browse/read-posts.js';
import type { Database } from '../../store/database.js';

export async function getComment(db: Database, id: string): Promise<StoredComment> {
  const comment = (await readComments(db, [id])).get(id);
  if (!comment) throw new NotFoundError(`No comment with the id ${id} is stored.`);
  return comment;
}

export async function getPost(db: Database, id: string): Promise<StoredPost> {
  const post = (await readPosts(db, [id])).get(id);
  if (!post) throw new NotFoundError(`No post with the id ${id} is stored.`);
  return post;
}
