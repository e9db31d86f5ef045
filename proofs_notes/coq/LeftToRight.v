(** Rising curves that do not cross can be numbered from left to right. *)
From Coq Require Import Reals Lra List Wf_nat Classical.
Open Scope R_scope.

Section Curves.
  Variables (low high : nat -> R) (f : nat -> R -> R).
  Hypothesis smooth : forall c, continuity (f c).
  Hypothesis apart : forall c d h, c <> d -> low c < h < high c -> low d < h < high d -> f c h <> f d h.

  Definition spans c h := low c <= h <= high c.
  Definition left c d := exists h, spans c h /\ spans d h /\ f c h < f d h.

  Lemma stays_left c d h : left c d -> spans c h -> spans d h -> f c h <= f d h.
  Proof.
    unfold spans. intros (g & Cg & Dg & L) Ch Dh. unfold spans in *. apply Rnot_lt_le. intro G.
    assert (c <> d) by (intros ->; lra).
    destruct (IVT_cor (f c - f d)%F (Rmin g h) (Rmax g h)) as (z & Z & E).
    - apply continuity_minus; auto.
    - apply Rminmax.
    - unfold minus_fct, Rmin, Rmax. destruct (Rle_dec g h); nra.
    - unfold minus_fct in E. assert (z <> g) by (intros ->; lra). assert (z <> h) by (intros ->; lra).
      apply (apart c d z); auto; unfold Rmin, Rmax in Z; destruct (Rle_dec g h); lra.
  Qed.

  (** Transitivity holds through a curve that ends no higher than the other two. *)
  Lemma through c d e : left c d -> left d e -> high d <= high c -> high d <= high e -> left c e.
  Proof.
    intros CD DE ? ?. pose proof CD as (g & ? & ? & ?). pose proof DE as (h & ? & ? & ?).
    pose proof (stays_left c d h CD). pose proof (stays_left d e g DE). unfold left, spans in *.
    destruct (Rle_dec g h); [exists h | exists g]; lra.
  Qed.

  Lemma lowest l : l <> nil -> exists d, In d l /\ forall c, In c l -> high d <= high c.
  Proof.
    induction l as [| a [| b l] IH]; [easy | |]; intros _.
    - exists a. split; [now left | intros c [-> | []]; lra].
    - destruct IH as (d & ? & M); [easy |]. destruct (Rle_dec (high a) (high d)).
      + exists a. split; [now left | intros c [-> | C%M]; lra].
      + exists d. split; [now right | intros c [-> | C%M]; lra].
  Qed.

  Lemma above (rank : nat -> R) (P : nat -> Prop) l :
    (forall c, In c l -> ~ P c) \/ exists m, In m l /\ P m /\ forall c, In c l -> P c -> rank c <= rank m.
  Proof.
    induction l as [| a l [N | (m & ? & ? & M)]]; [now left | |]; destruct (classic (P a)).
    - right. exists a. repeat split; [now left | easy |]. intros c [-> | C] ?; [lra | now destruct (N c)].
    - left. intros c [-> | C]; auto.
    - right. destruct (Rle_dec (rank m) (rank a)); [exists a | exists m]; simpl; repeat split; auto;
        intros c [-> | C] Q; try specialize (M c C Q); lra.
    - right. exists m. simpl. repeat split; auto. intros c [-> | C] Q; [easy | auto].
  Qed.

  Lemma between (rank : nat -> R) (P Q : nat -> Prop) l :
    (forall c e, In c l -> In e l -> P c -> Q e -> rank c < rank e) ->
    exists r, forall c, In c l -> (P c -> rank c < r) /\ (Q c -> r < rank c).
  Proof.
    intro S. destruct (above rank P l) as [NP | (p & Ip & Pp & MP)],
                      (above (fun c => - rank c) Q l) as [NQ | (q & Iq & Qq & MQ)];
      [exists 0 | exists (rank q - 1) | exists (rank p + 1) |
       exists ((rank p + rank q) / 2); specialize (S p q Ip Iq Pp Qq)];
      intros c C; split; intro H; try (now destruct (NP c)); try (now destruct (NQ c));
      try specialize (MP c C H); try specialize (MQ c C H); lra.
  Qed.

  Theorem left_to_right l : exists rank : nat -> R, forall c d, In c l -> In d l -> left c d -> rank c < rank d.
  Proof.
    induction l as [l IH] using (induction_ltof1 _ (@length nat)).
    destruct (classic (l = nil)) as [-> | (d & D & Low)%lowest]; [now exists (fun _ => 0) |].
    destruct (IH (remove Nat.eq_dec d l)) as (rank & Rank); [now apply remove_length_lt |].
    destruct (between rank (fun c => left c d) (left d) (remove Nat.eq_dec d l)) as (r & Fits).
    { intros c e C E ? ?. apply Rank; auto. apply in_remove in C, E. apply (through c d e); intuition. }
    exists (fun c => if Nat.eq_dec c d then r else rank c). intros c e C E L.
    destruct (Nat.eq_dec c d) as [-> |], (Nat.eq_dec e d) as [-> |].
    - destruct L as (? & ? & ? & ?). lra.
    - apply Fits; auto using in_in_remove.
    - apply Fits; auto using in_in_remove.
    - apply Rank; auto using in_in_remove.
  Qed.
End Curves.
