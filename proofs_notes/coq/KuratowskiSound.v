(** A graph that holds a subdivision of K5 or K3,3 has no extension. *)
From Coq Require Import Arith NArith Bool List Lia Ring.
From Upe Require Import Problem Kuratowski ParityOfPaths ParityOfEdges.
Import ListNotations.

Lemma same_link_eq l m : same_link l m = true <-> l = m.
Proof.
  destruct l, m. unfold same_link. rewrite andb_true_iff, !Nat.eqb_eq. symmetry. apply pair_equal_spec.
Qed.

Lemma no_repeats_NoDup l : no_repeats l = true -> NoDup l.
Proof.
  induction l as [| v l IH]; simpl; [constructor |]. intros [New ?]%andb_true_iff. constructor; auto.
  intro Again. apply negb_true_iff, not_true_iff_false in New. apply New, existsb_exists. eauto using N.eqb_refl.
Qed.

Lemma NoDup_parts {A} (l m : list A) : NoDup (l ++ m) -> NoDup l /\ NoDup m /\ forall v, In v l -> In v m -> False.
Proof.
  induction l as [| a l IH]; simpl; [now repeat constructor |].
  rewrite !NoDup_cons_iff, in_app_iff. intros [New (? & ? & Apart)%IH]. repeat split; auto.
  intros v [-> | ?]; eauto.
Qed.

Lemma NoDup_owner {A B} (f : A -> list B) l p q v :
  NoDup (flat_map f l) -> In p l -> In q l -> In v (f p) -> In v (f q) -> p = q.
Proof.
  induction l as [| a l IH]; simpl; [easy |]. intros (_ & ? & Apart)%NoDup_parts [-> | P] [-> | Q] ? ?; auto;
    destruct (Apart v); auto; apply in_flat_map; eauto.
Qed.

Lemma link_corners s l : In l (links s) -> fst l < corner_count s /\ snd l < corner_count s.
Proof. revert l. apply Forall_forall. destruct s; cbv; repeat constructor. Qed.

(** The bits of an extension, with edges named by their ends as the checker names them. *)
Section Bits.
  Variables (I : instance) (D : drawing).
  Hypothesis Extension : extension I D.

  Let joins (a b : nat) (i : nat) : bool :=
    match nth_error (edges I) i with
    | Some e => (tail e =? a) && (head e =? b) || (tail e =? b) && (head e =? a)
    | None => false
    end.

  Let edge_between (a b : nat) : nat :=
    match List.find (joins a b) (seq 0 (length (edges I))) with Some i => i | None => 0 end.

  Definition vertex_order (u v : N) : bool := comes_before D (N.to_nat u) (N.to_nat v).

  Definition edge_side (a b v : N) : bool :=
    passes_left D (edge_between (N.to_nat a) (N.to_nat b)) (N.to_nat a) (N.to_nat b) (N.to_nat v).

  Lemma has_arc_edge a b : has_arc (edge_ends I) a b = true ->
    exists i e, is_edge I i e /\ tail e = N.to_nat a /\ head e = N.to_nat b.
  Proof.
    intros (? & (e & <- & [i E]%In_nth_error)%in_map_iff & Ends)%existsb_exists. exists i, e.
    apply andb_true_iff in Ends as [?%N.eqb_eq ?%N.eqb_eq]. simpl in *. split; [easy | lia].
  Qed.

  Lemma edge_between_joins a b : has_edge (edge_ends I) a b = true ->
    exists e, is_edge I (edge_between (N.to_nat a) (N.to_nat b)) e /\
      (tail e = N.to_nat a /\ head e = N.to_nat b \/ tail e = N.to_nat b /\ head e = N.to_nat a).
  Proof.
    intro Adjacent. unfold edge_between. destruct List.find as [i |] eqn:Found.
    - apply find_some in Found as [_ Joins]. unfold joins, is_edge in *.
      destruct nth_error as [e |]; [exists e | easy].
      now rewrite orb_true_iff, !andb_true_iff, !Nat.eqb_eq in Joins.
    - exfalso. apply orb_true_iff in Adjacent as [(i & e & E & T & H)%has_arc_edge | (i & e & E & T & H)%has_arc_edge].
      all: assert (i < length (edges I)) by (apply nth_error_Some; now rewrite E).
      all: apply find_none with (x := i) in Found; [| apply in_seq; lia].
      all: unfold joins in Found; now rewrite E, T, H, !Nat.eqb_refl, ?orb_true_r in Found.
  Qed.

  Lemma adjacent_cross_evenly a b c d : has_edge (edge_ends I) a b = true -> has_edge (edge_ends I) c d = true ->
    a <> c -> a <> d -> b <> c -> b <> d -> crossing vertex_order a b (edge_side a b) c d (edge_side c d) = false.
  Proof.
    intros (e & E & Ends)%edge_between_joins (f & F & Others)%edge_between_joins ? ? ? ?.
    rewrite <- (edges_cross_evenly I D Extension _ e _ f E F) by lia.
    unfold crossing, parity, fold_right, edge_side, vertex_order, passes_left.
    destruct Ends as [[-> ->] | [-> ->]], Others as [[-> ->] | [-> ->]]; ring.
  Qed.
End Bits.

(** What the checker establishes: a walk for each link, disjoint for disjoint links. *)
Section Accepted.
  Variables (I : instance) (K : subdivision).
  Hypothesis Accepted : check_kuratowski I K = true.

  Definition inner_of (l : link) : list N :=
    match List.find (fun path => same_link l (fst path)) (subdivided K) with Some path => snd path | None => [] end.

  Lemma link_has_walk l : In l (links (shape_of K)) -> In (l, inner_of l) (subdivided K) /\
    is_walk (has_edge (edge_ends I)) (corner K (fst l)) (inner_of l) (corner K (snd l)) = true.
  Proof.
    intro Link. unfold check_kuratowski in Accepted. rewrite !andb_true_iff, !forallb_forall in Accepted.
    destruct Accepted as [[_ Covered] Walks].
    enough (Path : In (l, inner_of l) (subdivided K)) by now split; [| apply Walks, andb_true_iff in Path].
    unfold inner_of. destruct List.find as [[m inner] |] eqn:Found.
    - now apply find_some in Found as [? ->%same_link_eq].
    - apply Covered, existsb_exists in Link as (path & Path & Same). now rewrite (find_none _ _ Found _ Path) in Same.
  Qed.

  Lemma all_distinct : length (corners K) = corner_count (shape_of K) /\ NoDup (corners K ++ flat_map snd (subdivided K)).
  Proof.
    unfold check_kuratowski in Accepted. rewrite !andb_true_iff, Nat.eqb_eq in Accepted.
    split; [| apply no_repeats_NoDup]; apply Accepted.
  Qed.

  Lemma corners_differ i j : i < corner_count (shape_of K) -> j < corner_count (shape_of K) ->
    corner K i = corner K j -> i = j.
  Proof. destruct all_distinct as [<- [Corners _]%NoDup_parts]. now apply NoDup_nth. Qed.

  Lemma corner_not_inner i l : i < corner_count (shape_of K) -> In l (links (shape_of K)) ->
    ~ In (corner K i) (inner_of l).
  Proof.
    destruct all_distinct as [<- (_ & _ & Apart)%NoDup_parts]. intros ? [Path _]%link_has_walk ?.
    apply (Apart (corner K i)); [now apply nth_In | apply in_flat_map; eauto].
  Qed.

  Let vertices_of l := corner K (fst l) :: inner_of l ++ [corner K (snd l)].

  Lemma walks_are_disjoint l m u v : In l (links (shape_of K)) -> In m (links (shape_of K)) ->
    fst l <> fst m -> fst l <> snd m -> snd l <> fst m -> snd l <> snd m ->
    In u (vertices_of l) -> In v (vertices_of m) -> u <> v.
  Proof.
    intros L M ? ? ? ? U V <-. destruct (link_corners _ l L), (link_corners _ m M).
    assert (Cases : forall k, In u (vertices_of k) ->
              In u (inner_of k) \/ exists i, (i = fst k \/ i = snd k) /\ u = corner K i)
      by (intros k [<- | [? | [<- | []]]%in_app_iff]; eauto 6).
    apply Cases in U as [U | (i & ? & U)]; apply Cases in V as [V | (j & ? & V)].
    - destruct all_distinct as [_ (_ & Inner & _)%NoDup_parts].
      enough ((l, inner_of l) = (m, inner_of m)) by congruence.
      apply (NoDup_owner snd _ _ _ u Inner); auto; now apply link_has_walk.
    - apply (corner_not_inner j l); lia || congruence.
    - apply (corner_not_inner i m); lia || congruence.
    - enough (i = j) by lia. apply corners_differ; lia || congruence.
  Qed.

  Lemma order_of_corners D i j : i < corner_count (shape_of K) -> j < corner_count (shape_of K) -> i <> j ->
    antisymmetric (fun i j => vertex_order D (corner K i) (corner K j)) i j = vertex_order D (corner K i) (corner K j).
  Proof.
    intros. unfold antisymmetric. destruct (i <? j); [easy |]. rewrite xorb_true_l. symmetry. apply comes_before_flip.
    now intros ?%N2Nat.inj%corners_differ.
  Qed.
End Accepted.

Theorem check_kuratowski_sound I K : check_kuratowski I K = true -> ~ extendable I.
Proof.
  intros Accepted [D Extension].
  pose (side l i := side_along (edge_side I D) (corner K (fst l)) (inner_of K l) (corner K (snd l)) (corner K i)).
  destruct (some_pair_is_odd (shape_of K) (fun i j => vertex_order D (corner K i) (corner K j)) side)
    as (l & m & L & M & Disjoint & Odd).
  unfold disjoint_links in Disjoint. rewrite negb_true_iff, !orb_false_iff, !Nat.eqb_neq in Disjoint.
  destruct (link_corners _ l L), (link_corners _ m M).
  unfold links_crossing, crossing in Odd. rewrite !(order_of_corners I K Accepted) in Odd by lia.
  apply not_false_iff_true in Odd. apply Odd.
  apply (paths_even _ _ _ (adjacent_cross_evenly I D Extension)); try now apply link_has_walk.
  intros u v. now apply (walks_are_disjoint I K Accepted).
Qed.
