(** The real function of a polynomial, and what the operations of Polynomials.v do to it. *)
From Coq Require Import QArith Reals Lra Lia List.
From Upe Require Import SignTests SignTestsSound Polynomials.
Import ListNotations.
Local Open Scope R_scope.

(** For all large enough numbers. *)
Definition eventually (P : R -> Prop) : Prop := exists bound, forall t, bound <= t -> P t.

Lemma eventually_both (P Q S : R -> Prop) :
  eventually P -> eventually Q -> (forall t, P t -> Q t -> S t) -> eventually S.
Proof.
  intros [a A] [b B] Both. exists (Rmax a b). intros t ?. pose proof (Rmax_l a b). pose proof (Rmax_r a b).
  apply Both; [apply A | apply B]; lra.
Qed.

Lemma eventually_over bound : eventually (fun t => bound < t).
Proof. exists (bound + 1). intros. lra. Qed.

Section Evaluation.
  Context {K : arithmetic} (val : valuation K).

  Fixpoint evaluate (p : list K) (t : R) : R := match p with [] => 0 | c :: rest => val c + t * evaluate rest t end.

  Lemma evaluate_horner c p t : evaluate (horner c p) t = val c + t * evaluate p t.
  Proof.
    destruct p; [| easy]. simpl. destruct (plainly_zero c) eqn:Zero; [| easy].
    rewrite (value_zero _ val c Zero). simpl. ring.
  Qed.

  Lemma evaluate_constant c t : evaluate (constant c) t = val c.
  Proof. unfold constant. rewrite evaluate_horner. simpl. ring. Qed.

  Lemma evaluate_unknown t : evaluate unknown t = t.
  Proof. simpl. rewrite !value_integer. ring. Qed.

  Lemma evaluate_short p t : (length p <= 1)%nat -> evaluate p t = val (hd (rational 0) p).
  Proof. destruct p as [| c [|]]; simpl; intro; rewrite ?value_integer; ring || lia. Qed.

  Lemma evaluate_sum t p : forall q, evaluate (sum p q) t = evaluate p t + evaluate q t.
  Proof. induction p as [| c p IH]; intros [| d q]; simpl; rewrite ?evaluate_horner, ?value_add, ?IH; ring. Qed.

  Lemma evaluate_scale c p t : evaluate (scale c p) t = val c * evaluate p t.
  Proof. induction p as [| d p IH]; simpl; rewrite ?value_multiply, ?IH; ring. Qed.

  Lemma evaluate_product p q t : evaluate (product p q) t = evaluate p t * evaluate q t.
  Proof.
    induction p as [| c p IH], q as [| d q]; try (simpl; ring). cbn [product].
    rewrite evaluate_sum, evaluate_scale, evaluate_horner, IH, value_integer. simpl. ring.
  Qed.

  Lemma evaluate_mirror p t : evaluate (mirror p) t = evaluate p (- t).
  Proof.
    induction p as [| c p IH]; [easy |]. simpl.
    change (map negate (mirror p)) with (scale (rational (-1)) (mirror p)).
    rewrite evaluate_scale, IH, value_integer. ring.
  Qed.

  Lemma evaluate_last p c t : evaluate (p ++ [c]) t = evaluate p t + val c * t ^ length p.
  Proof. induction p as [| d p IH]; simpl; rewrite ?IH; ring. Qed.

  (** The valuation of polynomials that gives the unknown the value [t]. *)
  Definition at_unknown (t : R) : valuation (polynomials K).
  Proof.
    refine (Build_valuation (polynomials K) (fun p => evaluate p t) _ _ _ _).
    - intro q. rewrite <- (value_rational _ val). apply evaluate_constant.
    - apply evaluate_sum.
    - intros. apply evaluate_product.
    - now intros [|].
  Defined.

  (** * The derivative *)

  Lemma length_sum (p : list K) : forall q, (length (sum p q) <= Nat.max (length p) (length q))%nat.
  Proof.
    induction p as [| c p IH]; intros [| d q]; simpl; try lia. specialize (IH q).
    destruct (sum p q); simpl in *; [destruct (plainly_zero _); simpl |]; lia.
  Qed.

  Lemma length_scale (c : K) p : length (scale c p) = length p.
  Proof. induction p; simpl; auto. Qed.

  Lemma length_derivative (p : list K) : (length (derivative p) <= pred (length p))%nat.
  Proof.
    induction p as [| c [| d q] IH]; try easy.
    eapply Nat.le_trans; [apply (length_sum (d :: q) (rational 0 :: derivative (d :: q))) |].
    cbn [length pred] in *. lia.
  Qed.

  Lemma evaluate_derivative p t : derivable_pt_lim (evaluate p) t (evaluate (derivative p) t).
  Proof.
    induction p as [| c q IH]; [apply derivable_pt_lim_const |].
    replace (evaluate (derivative (c :: q)) t) with (0 + (1 * evaluate q t + t * evaluate (derivative q) t)).
    - apply (derivable_pt_lim_plus (fun _ => val c) (fun t => t * evaluate q t)); [apply derivable_pt_lim_const |].
      apply (derivable_pt_lim_mult (fun t => t) (evaluate q)); [apply derivable_pt_lim_id | exact IH].
    - destruct q as [| d q]; [simpl; ring |].
      change (derivative (c :: d :: q)) with (sum (d :: q) (rational 0 :: derivative (d :: q))).
      rewrite evaluate_sum. cbn [evaluate]. rewrite value_integer. ring.
  Qed.

  Lemma evaluate_continuous p : continuity (evaluate p).
  Proof. intro t. apply derivable_continuous_pt. eexists. apply evaluate_derivative. Qed.

  (** * The leading coefficient *)

  (** [t] is the polynomial [p] without its leading zeros. *)
  Definition trims (p : list K) (t : trimmed K) : Prop :=
    (length (lower_terms t) < length p)%nat /\ sign (val (leading t)) = leading_sign t /\ val (leading t) <> 0 /\
    forall u, evaluate p u = evaluate (lower_terms t ++ [leading t]) u.

  Lemma trim_sound p :
    match answer val (trim p) with Some t => trims p t | None => forall u, evaluate p u = 0 end.
  Proof.
    induction p as [| c rest IH]; [easy |]. simpl. rewrite answer_then. destruct (answer val (trim rest)) as [t |].
    - destruct IH as (? & ? & ? & Same). repeat split; simpl; try easy; [lia |]. intro. now rewrite Same.
    - simpl. pose proof (sign_spec (val c)) as Sign. destruct (sign (val c)) eqn:Is; inversion_clear Sign;
        repeat split; simpl; intros; rewrite ?IH; easy || lia || lra.
  Qed.

  (** Far to the right, a polynomial is at least a positive multiple of its leading coefficient. *)
  Lemma leading_dominates lower lead : val lead <> 0 ->
    eventually (fun u => val lead * val lead <= val lead * evaluate (lower ++ [lead]) u).
  Proof.
    intro Nonzero. induction lower as [| c lower IH]; [exists 0; intros; simpl; lra |].
    apply (eventually_both _ _ _ IH (eventually_over (Rmax 0 (1 - val c / val lead)))).
    intros u Rest [? Far]%Rmax_Rlt.
    simpl. replace (val c) with (val c / val lead * val lead) by now field.
    assert (0 < val lead * val lead) by nra. nra.
  Qed.

  Lemma sign_far_right p t : trims p t -> eventually (fun u => sign (evaluate p u) = leading_sign t).
  Proof.
    intros (_ & <- & Nonzero & Same). destruct (leading_dominates (lower_terms t) _ Nonzero) as [bound Far].
    exists bound. intros u Large%Far. rewrite <- Same in Large. assert (0 < val (leading t) * val (leading t)) by nra.
    destruct (sign_spec (evaluate p u)), (sign_spec (val (leading t))); easy || nra.
  Qed.

  (** * Remainders *)

  Lemma remainder_sound p t root q : trims p t -> evaluate p root = 0 ->
    let (m, r) := remainder q t in
    0 < val m /\ (length r <= length (lower_terms t))%nat /\ evaluate r root = val m * evaluate q root.
  Proof.
    intros (_ & Sign & Nonzero & Same) Root. rewrite Same, evaluate_last in Root.
    induction q as [| c rest IH]; [simpl; rewrite value_integer; repeat split; lra || lia |].
    cbn [remainder]. destruct (remainder rest t) as [m r], IH as (Positive & Short & Value).
    assert (Next : evaluate (multiply m c :: r) root = val m * evaluate (c :: rest) root).
    { simpl. rewrite value_multiply, Value. ring. }
    assert (Length : length (multiply m c :: r) = S (length r)) by easy.
    set (r' := multiply m c :: r) in *. destruct (Nat.leb_spec (length r') (length (lower_terms t))); [easy |].
    rewrite (@app_removelast_last _ r' c) in Next, Length by easy.
    rewrite last_length in Length. rewrite evaluate_last in Next.
    assert (Degree : length (removelast r') = length (lower_terms t)) by (unfold r' in *; cbn [length] in *; lia).
    rewrite Degree in Next. split; [| split].
    - rewrite value_multiply, <- Sign. destruct (sign_spec (val (leading t))); rewrite ?value_negate; nra.
    - eapply Nat.le_trans; [apply length_sum |]. rewrite !length_scale. lia.
    - rewrite evaluate_sum, !evaluate_scale, value_multiply, value_negate, Rmult_assoc, <- Next.
      replace (evaluate (lower_terms t) root) with (- val (leading t) * root ^ length (lower_terms t)) by lra.
      destruct (leading_sign t); rewrite ?value_negate; ring.
  Qed.

  (** At a root of [p], any polynomial has the sign of its remainder, whose degree is lower. *)
  Lemma remainder_sign p t root q : trims p t -> evaluate p root = 0 ->
    (length (snd (remainder q t)) < length p)%nat /\
      sign (evaluate (snd (remainder q t)) root) = sign (evaluate q root).
  Proof.
    intros Trims Root. pose proof (remainder_sound p t root q Trims Root) as Sound.
    destruct (remainder q t) as [m r], Sound as (? & ? & Value), Trims as [? _]. simpl. split; [lia |].
    destruct (sign_spec (evaluate r root)), (sign_spec (evaluate q root)); easy || nra.
  Qed.
End Evaluation.
