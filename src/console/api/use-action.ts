import { type UseMutationResult, useMutation, useQueryClient } from '@tanstack/react-query';

/** A request that changes the server, after which everything on the page is read again. */
export function useAction<Reply, Input = void>(
  action: (input: Input) => Promise<Reply>,
): UseMutationResult<Reply, Error, Input> {
  const queryClient = useQueryClient();
  return useMutation({ mutationFn: action, onSuccess: () => queryClient.invalidateQueries() });
}
